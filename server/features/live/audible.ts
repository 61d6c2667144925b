import type { Access } from "@/lib/access";
import type { RowChange } from "@/server/db/notifications";

/** The resource that changed, if a field that this caller can read, before or after, is among the changes. */
export function audibleResource(access: Access, { table, changed, rows }: RowChange): string | undefined {
  for (const { name, model, companions } of access.catalogue.resources) {
    const permission = `read:${name}`;
    if (companions.some((companion) => companion.model.name === table))
      return access.can(permission) ? name : undefined;
    if (model?.name !== table) continue;
    // A by-id rule opens a record to someone who has its id. It does not tell them of others.
    const rules = access
      .rules(permission)
      .filter((rule) => !rule.byId && rows.some((row) => row && rule.matches(row, access.me)));
    return rules.some(({ fields }) => changed.some((field) => fields.has(field))) ? name : undefined;
  }
  return undefined;
}
