import { isMeRef, type MeRef } from "./me";
import { isPlainObject, type Column, type ColumnsOf, type LinksOf, type Model } from "./model";

type Operand<Value> = Value extends Date
  ? Date | string
  : Value | (string extends Value ? MeRef<"id" | "email"> : never);

type Ordering<Value> = Value extends number | Date
  ? Partial<Record<"lt" | "lte" | "gt" | "gte", Operand<Value>>>
  : unknown;

type Operators<Value> = Partial<
  Record<"equals" | "not", Operand<Value>> &
    Record<"in" | "notIn", readonly (Value extends Date ? Date | string : Value)[] | MeRef<"teamIds">>
> &
  Ordering<NonNullable<Value>>;

type ColumnCondition<Value> = [Value] extends [readonly (infer Item)[]]
  ? { has: Operand<Item> }
  : Operand<Value> | Operators<Value>;

/** Which rows a rule covers, written like a Prisma `where`. */
export type Condition<M extends Model> = {
  [Field in keyof ColumnsOf<M>]?: ColumnCondition<ColumnsOf<M>[Field]>;
} & {
  [Link in keyof LinksOf<M>]?: LinksOf<M>[Link] extends Model ? { is: Condition<LinksOf<M>[Link]> } : never;
} & { AND?: readonly Condition<M>[]; OR?: readonly Condition<M>[]; NOT?: Condition<M> };

export type Operator = "equals" | "null" | "in" | "has" | "lt" | "lte" | "gt" | "gte";

export interface Test {
  readonly kind: "test";
  readonly field: string;
  readonly column: Column;
  readonly operator: Operator;
  readonly value: unknown;
}

/** A checked condition, in the one form that evaluation, SQL and wording all start from. */
export type Tree =
  | Test
  | { readonly kind: "all" | "any"; readonly of: readonly Tree[] }
  | { readonly kind: "not"; readonly of: Tree }
  | { readonly kind: "is"; readonly field: string; readonly of: Tree };

// Text has no order here, and Decimal, BigInt and Json no tests at all: JavaScript and Postgres would disagree.
const orderedTypes = ["Int", "Float", "DateTime"];
const operandChecks: Record<string, (value: unknown) => boolean> = {
  String: (value) => typeof value === "string" || (isMeRef(value) && value.$me !== "teamIds"),
  Enum: (value) => typeof value === "string",
  Boolean: (value) => typeof value === "boolean",
  Int: Number.isInteger,
  Float: Number.isFinite,
  DateTime: (value) => (typeof value === "string" || value instanceof Date) && !isNaN(+new Date(value)),
};

function parseTest(field: string, column: Column, operator: string, value: unknown): Tree {
  const test = (name: Operator, operand: unknown): Test => ({
    kind: "test",
    field,
    column,
    operator: name,
    value: operand,
  });
  const checked = (operand: unknown): unknown => {
    if (!operandChecks[column.type]?.(operand)) {
      throw new Error(`${field} (${column.type}) cannot be compared with ${String(operand)}.`);
    }
    return column.type === "DateTime" ? new Date(operand as string).toISOString() : operand;
  };

  if (column.list) {
    if (operator === "has" && column.type !== "DateTime") return test("has", checked(value));
  } else if (operator === "not" || operator === "notIn") {
    return { kind: "not", of: parseTest(field, column, operator === "not" ? "equals" : "in", value) };
  } else if (operator === "equals") {
    return value === null && column.type !== "Json" ? test("null", null) : test("equals", checked(value));
  } else if (operator === "in" && isMeRef(value) && value.$me === "teamIds" && column.type === "String") {
    return test("in", value);
  } else if (operator === "in" && Array.isArray(value) && !value.some(isMeRef)) {
    // Prisma has no `in` for booleans.
    if (column.type === "Boolean" && value.length > 0) {
      return join(
        "any",
        value.map((item) => parseTest(field, column, "equals", item)),
      );
    }
    const present = test("in", value.filter((item) => item !== null).map(checked));
    return value.includes(null) ? { kind: "any", of: [present, test("null", null)] } : present;
  } else if (["lt", "lte", "gt", "gte"].includes(operator) && orderedTypes.includes(column.type)) {
    return test(operator as Operator, checked(value));
  }
  throw new Error(`${field} (${column.type}) cannot be tested with "${operator}" and this value.`);
}

function join(kind: "all" | "any", parts: Tree[]): Tree {
  const [first] = parts;
  if (!first) throw new Error("A condition, and each AND and OR in it, must test something.");
  return parts.length === 1 ? first : { kind, of: parts };
}

function parseEntry(model: Model, key: string, value: unknown): Tree {
  if ((key === "AND" || key === "OR") && Array.isArray(value)) {
    return join(
      key === "AND" ? "all" : "any",
      value.map((part) => parseCondition(model, part)),
    );
  }
  if (key === "NOT") return { kind: "not", of: parseCondition(model, value) };

  const column = model.columns.get(key);
  if (column) {
    const operators = isPlainObject(value) && !isMeRef(value) ? value : { equals: value };
    return join(
      "all",
      Object.entries(operators).map(([operator, operand]) => parseTest(key, column, operator, operand)),
    );
  }
  const relation = model.relations.get(key);
  if (!relation) throw new Error(`${model.name} has no field "${key}".`);
  if (relation.list || !isPlainObject(value) || Object.keys(value).join() !== "is") {
    throw new Error(`A condition follows only a to-one relation, written { ${key}: { is: ... } }.`);
  }
  return { kind: "is", field: key, of: parseCondition(relation.model, value.is) };
}

/** Throws on anything that it does not understand, so that a slip never becomes a wider rule. */
export function parseCondition(model: Model, condition: unknown): Tree {
  if (!isPlainObject(condition)) throw new Error("A condition must be an object.");
  return join(
    "all",
    Object.entries(condition).map(([key, value]) => parseEntry(model, key, value)),
  );
}

/** The tests in a tree, each with the relations that lead to it. */
export function testsOf(
  tree: Tree | undefined,
  path: readonly string[] = [],
): { path: readonly string[]; test: Test }[] {
  if (!tree) return [];
  if (tree.kind === "test") return [{ path, test: tree }];
  if (tree.kind === "is") return testsOf(tree.of, [...path, tree.field]);
  return [tree.of].flat().flatMap((part) => testsOf(part, path));
}
