import type { Test, Tree } from "./condition";
import { resolveOperand, type Me } from "./me";
import type { Model, Relation } from "./model";

export type Where = Record<string, unknown>;

/** A Prisma filter, or a constant. Constants are folded here: Prisma's empty `OR` and `NOT` are not dependable. */
export type Clause = Where | boolean;

function combine(key: "AND" | "OR", clauses: readonly Clause[]): Clause {
  const decisive = key === "OR";
  if (clauses.includes(decisive)) return decisive;
  const parts = [...new Set(clauses)].filter((clause) => clause !== !decisive);
  return parts.length > 1 ? { [key]: parts } : (parts[0] ?? !decisive);
}

export const allOf = (clauses: readonly Clause[]): Clause => combine("AND", clauses);
export const anyOf = (clauses: readonly Clause[]): Clause => combine("OR", clauses);
export const negate = (clause: Clause): Clause => (typeof clause === "boolean" ? !clause : { NOT: clause });

export function toWhere(model: Model, clause: Clause): Where {
  if (typeof clause !== "boolean") return clause;
  return clause ? {} : { [model.columns.has("id") ? "id" : "orgId"]: { in: [] } };
}

/** Whether a related row exists and matches. */
export function someRelated(name: string, { model, list }: Relation, clause: Clause): Clause {
  if (clause === false) return false;
  // Spelled out: Prisma drops an empty `is`, and its `is: null` never holds for a key that includes orgId.
  return { [name]: { [list ? "some" : "is"]: clause === true ? { NOT: toWhere(model, false) } : clause } };
}

// Every test comes out true or false, never SQL's NULL, so that NOT means the same here as in memory.
function compileTest({ field, column, operator, value }: Test, caller: Me, exact: boolean): Clause {
  if (operator === "null") return column.nullable && { [field]: null };
  const operand = resolveOperand(value, caller);
  if (operand === null || (Array.isArray(operand) && operand.length === 0)) return false;
  const test = { [field]: { [operator]: operand } };
  if (!exact) return test;
  if (column.list) return allOf([test, { NOT: { [field]: { equals: null } } }]);
  return column.nullable ? allOf([test, { [field]: { not: null } }]) : test;
}

/** Pass `exact` false only for a clause that is never negated. There NULL is as good as false, and the SQL is shorter. */
export function compileClause(model: Model, tree: Tree, caller: Me, exact = true): Clause {
  if (tree.kind === "test") return compileTest(tree, caller, exact);
  if (tree.kind === "not") return negate(compileClause(model, tree.of, caller));
  if (tree.kind === "is") {
    const relation = model.relations.get(tree.field);
    return relation
      ? someRelated(tree.field, relation, compileClause(relation.model, tree.of, caller))
      : false;
  }
  const parts = tree.of.map((part) => compileClause(model, part, caller, exact));
  return tree.kind === "all" ? allOf(parts) : anyOf(parts);
}
