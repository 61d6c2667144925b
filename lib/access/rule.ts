import { parseCondition, testsOf, type Tree } from "./condition";
import type { ScopeDeclaration } from "./declaration";
import { compilePredicate } from "./evaluate";
import { isMeRef, type Me } from "./me";
import type { Model, Row } from "./model";

/** One scope, checked and compiled. */
export interface Rule {
  readonly scope: string;
  /** The scope without its variant: `action:resource`. */
  readonly permission: string;
  readonly action: string;
  readonly label: string;
  readonly description: string;
  readonly roles: readonly string[];
  readonly when?: Tree;
  readonly fields: ReadonlySet<string>;
  readonly byId: boolean;
  /** Whether its rows depend on the holder's teams. */
  readonly teamBound: boolean;
  readonly matches: (row: Row, caller: Me) => boolean;
}

/** Readable under every rule, and changed by none. */
export const identityFields: readonly string[] = ["id", "orgId"];

const declarationKeys = ["label", "description", "roles", "when", "fields", "except", "byId"];
const scopePattern = /^([a-z][a-z\d-]*):([a-z][a-z\d-]*)(?::([a-z\d][a-z\d-]*))?$/;

/** A mistyped key would leave a rule wider than it was meant to be. */
export function checkKeys(declaration: object, known: readonly string[]): void {
  for (const [key, value] of Object.entries(declaration) as [string, unknown][]) {
    if (!known.includes(key) || value === undefined) throw new Error(`"${key}" is unknown or undefined.`);
  }
}

function checkField(model: Model | undefined, field: string, pathAllowed: boolean): void {
  const [name = "", ...path] = field.split(".");
  const column = model?.columns.get(name);
  if (!column) throw new Error(`There is no field "${name}".`);
  if (path.length > 0 && !(pathAllowed && column.type === "Json" && !column.list)) {
    throw new Error(`"${field}": only a read's \`fields\` may name a path, and only inside a JSON column.`);
  }
}

function fieldsOf(
  model: Model | undefined,
  action: string,
  { fields, except = [] }: ScopeDeclaration<Model>,
  withheld: readonly string[],
): string[] {
  for (const field of fields ?? []) checkField(model, field, action === "read");
  for (const field of except) checkField(model, field, false);
  const columns = [...(model?.columns.keys() ?? [])];
  const allBut = (names: readonly string[]): string[] => columns.filter((name) => !names.includes(name));

  if (action === "read") {
    return [...identityFields.filter((name) => columns.includes(name)), ...(fields ?? allBut(except))];
  }
  if (fields?.some((field) => identityFields.includes(field)))
    throw new Error("No scope may write id or orgId.");
  if (fields) return [...fields];
  return action === "create" || action === "update" ? allBut([...except, ...withheld]) : [];
}

export function compileRule(
  scope: string,
  declaration: ScopeDeclaration<Model>,
  model: Model | undefined,
  reserved: readonly string[],
): Rule {
  const [, action, resource, variant] = scopePattern.exec(scope) ?? [];
  if (!action) throw new Error("A scope is action:resource or action:resource:variant, in lower case.");
  checkKeys(declaration, declarationKeys);
  const { label, description, roles = [], when: condition, fields, except, byId = false } = declaration;
  if (fields && except) throw new Error("Give `fields` or `except`, not both.");
  if (byId && action !== "read") throw new Error("Only a read can be `byId`.");
  if (!variant && (condition || byId))
    throw new Error("The plain scope covers every row: make this a variant.");
  if (variant && !(condition ?? fields ?? except ?? byId))
    throw new Error("A variant must narrow rows or fields.");
  if (condition && !model) throw new Error("A condition needs the resource's `model`.");

  const when = condition && model && parseCondition(model, condition);
  const predicate = when && compilePredicate(when);
  const aboutCaller = testsOf(when).filter(({ test }) => isMeRef(test.value));
  // Unless named, the fields that make a row "mine", or tie it to a parent that the rule tests, are not
  // mine to change: that would hand the row over.
  const ownership = testsOf(when).flatMap(({ path: [link], test }) =>
    link ? (model?.relations.get(link)?.ownKeys ?? []) : isMeRef(test.value) ? test.field : [],
  );
  const withheld = action === "update" ? [...reserved, ...ownership] : reserved;

  return {
    scope,
    permission: `${action}:${resource}`,
    action,
    label,
    description,
    roles,
    when,
    fields: new Set(fieldsOf(model, action, declaration, withheld)),
    byId,
    teamBound: aboutCaller.some(({ test }) => test.operator === "in"),
    matches: predicate ? (row, caller) => predicate(row, caller) === true : () => true,
  };
}

/** "Publish posts (publish:post)" */
export const nameOf = (rule: Rule): string => `${rule.label} (${rule.scope})`;

/** What two rules of one permission both allow: the rows of both, and the fields of both. */
export function overlapOf(a: Rule, b: Rule): Rule {
  if (a === b || b.scope === b.permission) return a;
  if (a.scope === a.permission) return b;
  const shared = (own: Rule, other: Rule): string[] =>
    [...own.fields].filter((field) => reaches(other, field));
  return {
    ...a,
    when: a.when && b.when ? { kind: "all", of: [a.when, b.when] } : (a.when ?? b.when),
    fields: new Set([...shared(a, b), ...shared(b, a)]),
    byId: a.byId || b.byId,
    matches: (row, caller) => a.matches(row, caller) && b.matches(row, caller),
  };
}

/** Whether the rule has this field, or for a path in a JSON column, anything above it. */
export function reaches({ fields }: Rule, field: string): boolean {
  return [...fields].some((own) => `${field}.`.startsWith(`${own}.`));
}
