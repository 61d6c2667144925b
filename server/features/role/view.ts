import { resolveRoles, type Limits } from "@/lib/access";
import { catalogue } from "@/lib/scopes";
import { builtInRoles } from "@/lib/scopes/built-in-roles";
import { roleNames, type Roles, type StoredRole } from "@/server/db/roles";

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

/** For the audit log, in words. */
export function describeRole(roles: Roles, { name, scopes, inherits, limits }: StoredRole): object {
  return {
    name,
    scopes: scopes.map((scope) => catalogue.nameOf(scope)).sort(),
    inherits: roleNames(roles, inherits),
    limits: Object.entries(limits)
      .map(([scope, uses]) => `${catalogue.nameOf(scope)}: ${uses} a month`)
      .sort(),
  };
}
