// Decides which rows a write may touch. The answer is a filter, so the check is part of the statement.
import { resolveOperand } from "@/lib/access/me";
import type { Model, Row } from "@/lib/access/model";
import type { Resource } from "@/lib/access/resource";
import { identityFields, type Rule } from "@/lib/access/rule";
import { allOf, type Clause } from "@/lib/access/where";
import { readOnlyView } from "../../errors";
import { UnsafeQueryError, type Caller } from "./caller";
import { asObject } from "./filter";
import { missingScope, unwritableField } from "./refusal";

export interface Write {
  readonly resource: Resource;
  readonly model: Model;
  readonly permission: string;
  readonly rules: readonly Rule[];
  readonly data: Row;
  /** The rows on which some rule is held. */
  readonly rows: Clause;
  /** For each field that is written, the rows on which it may be. */
  readonly rowsByField: ReadonlyMap<string, Clause>;
  /** Both together. */
  readonly allowed: Clause;
  /** The permissions that this write uses up. */
  readonly uses: readonly string[];
}

export function writableResource({ access }: Caller, model: Model): Resource {
  const resource = access.catalogue.resources.find((candidate) => candidate.model?.name === model.name);
  if (!resource || resource.readOnly) {
    throw new UnsafeQueryError(
      `${model.name} is read-only here. Change it through changeAccess, in its feature.`,
    );
  }
  return resource;
}

export function resolveValues({ access }: Caller, values: Row): Row {
  return Object.fromEntries(
    Object.entries(values).map(([field, value]) => [field, resolveOperand(value, access.me)]),
  );
}

/** `given` without what changes nothing: `undefined`, and values that are fixed anyway, such as the caller's own `orgId`. */
function changesIn(model: Model, given: unknown, fixed: Row): Row {
  const changes = Object.entries(asObject("data", given)).filter(
    ([field, value]) => value !== undefined && !(Object.hasOwn(fixed, field) && value === fixed[field]),
  );
  for (const [field] of changes) {
    if (model.relations.has(field)) {
      throw new UnsafeQueryError(
        `"${field}" is a nested write. Set the foreign key, or write each model inside ctx.db.$transaction.`,
      );
    }
    if (!model.columns.has(field)) throw unwritableField(field);
  }
  return Object.fromEntries(changes);
}

export function planWrite(
  caller: Caller,
  model: Model,
  permission: string,
  given: unknown,
  fixed: Row = {},
): Write {
  const { access } = caller;
  const resource = writableResource(caller, model);
  if (caller.viewingAs) throw readOnlyView(caller.viewingAs);
  const rules = access.fieldRules(permission);
  if (rules.length === 0) throw missingScope(access, permission);

  const data = changesIn(model, given, { ...fixed, orgId: access.orgId });
  const rowsByField = new Map<string, Clause>();
  const uses = new Set<string>();
  for (const field of Object.keys(data)) {
    if (caller.kind === "system" && !identityFields.includes(field)) continue;
    const allowing = rules.filter(({ fields }) => fields.has(field));
    if (allowing.length === 0) throw unwritableField(field);
    rowsByField.set(field, access.rowsOf(model, allowing));
    for (const rule of allowing) uses.add(rule.permission);
  }
  const rows = access.rowsOf(model, rowsByField.size > 0 ? rules : access.rules(permission));
  const allowed = rowsByField.size > 0 ? allOf([...rowsByField.values()]) : rows;
  return {
    resource,
    model,
    permission,
    rules,
    data,
    rows,
    rowsByField,
    allowed,
    uses: uses.size > 0 ? [...uses] : [permission],
  };
}
