import { resolveRoles, type Limits } from "@/lib/access";
import { builtInRoles } from "@/lib/scopes/built-in-roles";
import type { Roles, StoredRole } from "@/server/db/roles";

export interface RoleView extends StoredRole {
  readonly description: string | null;
  /** With all that it inherits. */
  readonly effective: { scopes: readonly string[]; limits: Limits; roleKeys: readonly string[] };
}

export function toRoleView(roles: Roles, role: StoredRole): RoleView {
  const { scopes, limits, roleKeys } = resolveRoles(roles, [role.id]);
  const builtIn = role.builtIn ? builtInRoles.find(({ key }) => key === role.key) : undefined;
  return {
    ...role,
    // A built-in role is shown whole, so that its `scopes` are enough to make a copy.
    scopes: builtIn ? scopes : role.scopes,
    description: builtIn?.description ?? null,
    effective: { scopes, limits, roleKeys },
  };
}
