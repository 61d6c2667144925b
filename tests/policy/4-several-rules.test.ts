import { beforeEach, expect, test } from "vitest";
import { defineResource, me, type Condition } from "@/lib/access";
import { idsOf, models, orgId, policy, raw, scope, store } from "./harness";

const january = "2026-01-01T00:00:00.000Z";
const meta = { shown: { city: "Oslo", street: "Hidden" }, secret: 1, note: "Hello" };
let rows: Record<string, object>;

beforeEach(async () => {
  rows = await store("item", {
    low: {
      label: "a",
      text: "x",
      count: 1,
      flag: true,
      dueAt: new Date("2025-12-31T23:59:59.999Z"),
      tags: ["me"],
      ownerId: "me",
      meta,
    },
    high: {
      label: "b",
      text: "y",
      count: 9,
      flag: false,
      dueAt: new Date(january),
      tags: ["other"],
      ownerId: "other",
      meta: "not an object",
    },
    empty: { label: "c" },
  });
});

const readerOf = (variants: Record<string, object>) => {
  const scopes = Object.fromEntries(
    Object.entries(variants).map(([name, variant]) => [`read:item:${name}`, scope(variant)]),
  );
  const items = defineResource("item", { model: models.Item, scopes: { "read:item": scope(), ...scopes } });
  return policy([items], { reader: { scopes: Object.keys(scopes) } }).as("reader");
};

test.for<[Condition<typeof models.Item>, string[]]>([
  [{ text: "x" }, ["low"]],
  [{ text: { not: "x" } }, ["empty", "high"]],
  [{ label: { not: "a" } }, ["empty", "high"]],
  [{ text: { in: ["x", "z"] } }, ["low"]],
  [{ text: { in: ["x", null] } }, ["empty", "low"]],
  [{ text: { in: [] } }, []],
  [{ text: { notIn: ["x"] } }, ["empty", "high"]],
  [{ count: { lt: 9 } }, ["low"]],
  [{ count: { gt: 1, lte: 9 } }, ["high"]],
  [{ NOT: { count: { gt: 1 } } }, ["empty", "low"]],
  [{ count: null }, ["empty"]],
  [{ count: { not: null } }, ["high", "low"]],
  [{ flag: { not: true } }, ["empty", "high"]],
  [{ tags: { has: me.id } }, ["low"]],
  [{ NOT: { tags: { has: me.id } } }, ["empty", "high"]],
  [{ dueAt: { lt: "2026-01-01T01:00:00+01:00" } }, ["low"]],
  [{ dueAt: new Date(january) }, ["high"]],
  [{ AND: [{ count: { gte: 1 } }, { flag: false }] }, ["high"]],
  [{ OR: [{ ownerId: me.id }, { text: null }] }, ["empty", "low"]],
  [{ NOT: { OR: [{ ownerId: me.id }, { count: 9 }] } }, ["empty"]],
  [{ NOT: { teamId: { in: me.teamIds } } }, ["empty", "high", "low"]],
])("%j holds for %j, in memory, through JSON and in Postgres", async ([when, expected]) => {
  const { access, db } = readerOf({ some: { when } });
  const passing = (records: object[]) => idsOf(records.filter((record) => access.can("read:item", record)));
  expect(passing(Object.values(rows))).toEqual(expected);
  expect(passing(JSON.parse(JSON.stringify(Object.values(rows))))).toEqual(expected);
  expect(idsOf(await raw.item.findMany({ where: access.where("read:item") }))).toEqual(expected);
  expect(await db.item.count()).toBe(expected.length);
});

test.for([
  { text: "x" },
  { text: null },
  { text: { not: "x" } },
  { NOT: { text: "x", label: "a" } },
  { NOT: { folder: { is: { level: 1 } } } },
])("%j never grants on a record that lacks the field", (when) =>
  expect(readerOf({ some: { when } }).access.can("read:item", { label: "a" })).toBe(false),
);

test("two variants that match one record give the union of their fields", async () => {
  const { access, db } = readerOf({
    own: { when: { ownerId: me.id }, fields: ["text"] },
    counted: { when: { count: { not: null } }, fields: ["count"] },
  });
  expect(access.fields("read:item", rows.low)).toEqual(["id", "orgId", "text", "count"]);
  expect(await db.item.findMany({ orderBy: { id: "desc" } })).toStrictEqual([
    { id: "low", orgId, text: "x", count: 1 },
    { id: "high", orgId, count: 9 },
  ]);
});

test("a variant may say all except", async () => {
  const item = await readerOf({ most: { except: ["meta", "count"] } }).db.item.findUniqueOrThrow({
    where: { id: "low" },
  });
  expect(Object.keys(rows.low!).filter((field) => !(field in item))).toEqual(["count", "meta"]);
});

test("a readable field may be a path inside a JSON column", async () => {
  const { db } = readerOf({
    city: { fields: ["meta.shown.city", "meta.missing.deep"] },
    own: { when: { ownerId: me.id }, fields: ["meta.note"] },
  });
  expect(await db.item.findMany({ select: { meta: true }, orderBy: { id: "desc" } })).toStrictEqual([
    { meta: { shown: { city: "Oslo" }, note: "Hello" } },
    { meta: {} },
    { meta: {} },
  ]);
  await expect(db.item.findMany({ where: { meta: { path: ["secret"], equals: 1 } } })).rejects.toMatchObject({
    code: "FORBIDDEN",
  });
});
