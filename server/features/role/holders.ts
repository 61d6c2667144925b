import { resolveRoles, type Holding, type RoleGraph } from "@/lib/access";
import { covers, permissionOf } from "@/lib/access/roles";
import { catalogue } from "@/lib/scopes";
import type { RawClient } from "@/server/db/guarded/caller";
import type { Roles, StoredRole } from "@/server/db/roles";

/** The role's id, and those of all that inherit it. */
export const heirsOf = (roles: Roles, { key }: StoredRole): string[] =>
  [...roles.keys()].filter((id) => resolveRoles(roles, [id]).roleKeys.includes(key));

const labelOf = (scope: string): string => catalogue.rules.get(scope)?.label ?? scope;

/** What `a` allows and `b` does not, in words. */
function surplus(a: Holding, b: Holding): string[] {
  const scopes = a.scopes.filter(
    (scope) =>
      !covers(b.scopes, scope) && (scope === permissionOf(scope) || !a.scopes.includes(permissionOf(scope))),
  );
  const uses = Object.entries(b.limits).filter(
    ([name, limit]) =>
      (a.limits[name] ?? Infinity) > limit && a.scopes.some((scope) => permissionOf(scope) === name),
  );
  return [...scopes.map(labelOf), ...uses.map(([name, limit]) => `${labelOf(name)} beyond ${limit} a month`)];
}

export const namesShown = 20;

export interface Group {
  count: number;
  /** The first of their memberships. */
  ids: string[];
  /** Every team that any of them is in. */
  teamIds: string[];
  before: Holding;
  after: Holding;
  gains: string[];
  loses: string[];
}

/**
 * What a change of a role does to its holders. Members with the same roles fare alike, so Postgres
 * groups them and only each group is evaluated. `among` narrows it to the members who are given one of
 * those roles. `db` must be bound to the tenant.
 */
export async function effectsOnHolders(
  db: RawClient,
  roles: Roles,
  role: StoredRole,
  next: RoleGraph,
  replacementId?: string,
  among = heirsOf(roles, role),
): Promise<Group[]> {
  const groups = await db.$queryRaw<{ roleIds: string[]; count: number; ids: string[]; teamIds: string[] }[]>`
    SELECT "roleIds", count(DISTINCT id)::int AS count, (array_agg(DISTINCT id ORDER BY id))[1:${namesShown}] AS ids,
      array_remove(array_agg(DISTINCT "teamId"), NULL) AS "teamIds"
    FROM (SELECT "membershipId" AS id, array_agg("roleId" ORDER BY "roleId") AS "roleIds" FROM "MembershipRole"
      WHERE "membershipId" IN (SELECT "membershipId" FROM "MembershipRole" WHERE "roleId" = ANY(${among}::text[])) GROUP BY 1) members
    LEFT JOIN "TeamMember" ON "membershipId" = id
    WHERE "roleIds" && ${heirsOf(roles, role)}::text[] GROUP BY 1 ORDER BY 2 DESC`;
  return groups.map(({ roleIds, ...group }) => {
    const before = resolveRoles(roles, roleIds);
    const after = resolveRoles(
      next,
      roleIds.map((id) => (id === role.id ? (replacementId ?? id) : id)),
    );
    return { ...group, before, after, gains: surplus(after, before), loses: surplus(before, after) };
  });
}
