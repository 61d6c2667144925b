// Few distinct values, so that rules and rows meet often, and null wherever a column allows it.
import fc from "fast-check";
import { me } from "@/lib/access";

const words = ["", "a", "A", "é", "me", "me@example.test", "north", "%"];
const dates = [
  "2025-12-31T23:59:59.999Z",
  "2026-01-01T00:00:00Z",
  "2026-01-01T01:00:00+01:00",
  "2026-06-01T12:00:00.001Z",
];
const one = <Value>(...values: Value[]) => fc.constantFrom(...values);

interface Domain {
  values: unknown[];
  nullable?: boolean;
  ordered?: boolean;
  refs?: unknown[];
}

const person: Domain = { values: ["me", "other"], nullable: true, refs: [me.id] };
export const itemColumns: Record<string, Domain> = {
  label: { values: words, refs: [me.id, me.email] },
  text: { values: words, nullable: true, refs: [me.id, me.email] },
  count: { values: [-1, 0, 1, 2147483647], nullable: true, ordered: true },
  score: { values: [-0.5, 0, 0.1, 0.30000000000000004], ordered: true },
  flag: { values: [true, false], nullable: true },
  kind: { values: ["red", "green", "blue"], nullable: true },
  dueAt: { values: dates, nullable: true, ordered: true },
  ownerId: person,
  teamId: { values: ["north", "south", "east"], nullable: true },
};
export const folderColumns: Record<string, Domain> = {
  name: { values: words, nullable: true },
  level: { values: [0, 1, 2], nullable: true, ordered: true },
  ownerId: person,
};

const valueOf = ({ values, nullable }: Domain) => one(...values, ...(nullable ? [null] : []));
export const valuesOf = (columns: Record<string, Domain>) =>
  fc.record(Object.fromEntries(Object.entries(columns).map(([name, domain]) => [name, valueOf(domain)])));

/** `asRule` allows what only a rule can say: the caller, null in a list, and a list of booleans. */
export function testOf(columns: Record<string, Domain>, asRule: boolean) {
  const tests = Object.entries(columns).map(([name, domain]) => {
    const operand = asRule && domain.refs ? fc.oneof(valueOf(domain), one(...domain.refs)) : valueOf(domain);
    if (name === "flag" && !asRule) return fc.record({ flag: operand });
    const list = fc.array(asRule ? valueOf(domain) : one(...domain.values), { maxLength: 3 });
    return fc
      .oneof(
        operand,
        fc.record({ not: operand }),
        fc
          .tuple(one("in", "notIn"), asRule && name === "teamId" ? fc.oneof(list, one(me.teamIds)) : list)
          .map(([key, value]) => ({ [key]: value })),
        ...(domain.ordered
          ? [
              fc
                .tuple(one("lt", "lte", "gt", "gte"), one(...domain.values))
                .map(([key, value]) => ({ [key]: value })),
            ]
          : []),
      )
      .map((test) => ({ [name]: test }));
  });
  return fc.oneof(...tests);
}

export function treeOf(leaf: fc.Arbitrary<object>, depth: number): fc.Arbitrary<object> {
  if (depth === 0) return leaf;
  const part = treeOf(leaf, depth - 1);
  const parts = fc.array(part, { minLength: 1, maxLength: 3 });
  const merged = fc.tuple(part, part).map(([a, b]) => ({ ...a, ...b }));
  return fc.oneof(
    leaf,
    merged,
    fc.record({ AND: parts }),
    fc.record({ OR: parts }),
    fc.record({ NOT: part }),
  );
}

const condition = treeOf(
  fc.oneof(
    { weight: 6, arbitrary: testOf(itemColumns, true) },
    { weight: 1, arbitrary: one<unknown>("a", "me", me.id).map((has) => ({ tags: { has } })) },
    { weight: 1, arbitrary: treeOf(testOf(folderColumns, true), 1).map((is) => ({ folder: { is } })) },
  ),
  2,
);

const someFields = fc.subarray(["label", "text", "count", "kind", "dueAt", "tags"]);
const variant = fc
  .tuple(condition, fc.oneof(one({}), fc.record({ fields: someFields }), fc.record({ except: someFields })))
  .map(([when, fields]) => ({ when, ...fields }));

const variantNames = ["v0", "v1", "v2", "v3"];
const roleNames = ["r0", "r1", "r2", "r3"];

/** Four variants, four roles that may inherit earlier ones, and a caller. Now and then a role has the plain scope, "". */
export const policies = fc.record({
  variants: fc.record(Object.fromEntries(variantNames.map((name) => [name, variant]))),
  roles: fc.record(
    Object.fromEntries(
      roleNames.map((name, index) => [
        name,
        fc.record({
          variants: fc.oneof(
            { weight: 20, arbitrary: fc.subarray(variantNames, { maxLength: 2 }) },
            { weight: 1, arbitrary: one([""]) },
          ),
          inherits: fc.subarray(roleNames.slice(0, index), { maxLength: Math.min(index, 1) }),
        }),
      ]),
    ),
  ),
  held: fc.subarray(roleNames, { minLength: 1, maxLength: 2 }),
  extra: one(...roleNames),
  teamIds: fc.subarray(["north", "south"]),
});

/** `tags: undefined` is stored as SQL's NULL, which Prisma reads as an empty list. */
export const items = fc
  .tuple(
    valuesOf(itemColumns),
    fc.option(fc.subarray(["a", "me", "other"]), { nil: undefined }),
    one(null, 0, 1, 2, 3),
  )
  .map(([values, tags, folder]) => ({ values: { ...values, tags }, folder }));
