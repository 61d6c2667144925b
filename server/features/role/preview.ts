import { resolveRoles, type Holding, type RoleDefinition } from "@/lib/access";
import { covers, permissionOf } from "@/lib/access/roles";
import { catalogue } from "@/lib/scopes";
import type { OrgContext } from "@/server/trpc";
import { customRole, heirsOf } from "./changes";

export interface Effect {
  gains: string[];
  loses: string[];
  count: number;
  /** The first of them, if the caller may see members. */
  names: string[];
}

const namesShown = 20;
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

/** Members with the same roles fare alike, so Postgres groups them and only each group is evaluated. */
export async function previewRole(
  { org, db, access }: OrgContext,
  id: string,
  fields: Partial<Pick<RoleDefinition, "scopes" | "inherits" | "limits">>,
): Promise<{ effects: Effect[]; unaffected: number }> {
  const role = customRole(org.roles, id);
  const { scopes = role.scopes, inherits = role.inherits, limits = role.limits } = fields;
  const next = new Map(org.roles).set(id, { ...role, scopes, inherits, limits });
  const groups = await db.$queryRaw<{ roleIds: string[]; count: number; ids: string[] }[]>`
    SELECT "roleIds", count(*)::int AS count, (array_agg(id ORDER BY id))[1:${namesShown}] AS ids
    FROM (SELECT "membershipId" AS id, array_agg("roleId" ORDER BY "roleId") AS "roleIds" FROM "MembershipRole" GROUP BY 1) members
    WHERE "roleIds" && ${heirsOf(org.roles, role)}::text[] GROUP BY 1 ORDER BY 2 DESC`;

  const effects = new Map<string, Omit<Effect, "names"> & { ids: string[] }>();
  let unaffected = 0;
  for (const { roleIds, count, ids } of groups) {
    const [before, after] = [resolveRoles(org.roles, roleIds), resolveRoles(next, roleIds)];
    const [gains, loses] = [surplus(after, before), surplus(before, after)];
    const key = JSON.stringify([gains, loses]);
    const same = effects.get(key) ?? { count: 0, ids: [] };
    if (gains.length + loses.length === 0) unaffected += count;
    else
      effects.set(key, {
        gains,
        loses,
        count: same.count + count,
        ids: [...same.ids, ...ids].slice(0, namesShown),
      });
  }

  const where = { id: { in: [...effects.values()].flatMap(({ ids }) => ids) } };
  const members = access.can("read:member")
    ? await db.membership.findMany({ where, include: { user: true }, orderBy: { id: "asc" } })
    : [];
  const namesOf = (ids: string[]): string[] =>
    members.flatMap(({ id, user }) => (user && ids.includes(id) ? user.name : []));
  return {
    effects: [...effects.values()].map(({ ids, ...effect }) => ({ ...effect, names: namesOf(ids) })),
    unaffected,
  };
}
