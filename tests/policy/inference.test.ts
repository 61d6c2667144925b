import fc from "fast-check";
import { expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { folderColumns, itemColumns, items, testOf, treeOf, valuesOf } from "./arbitraries";
import { emptyTables, models, orgId, policy, raw, scope } from "./harness";

const resources = [
  defineResource("item", {
    model: models.Item,
    scopes: {
      "read:item": scope(),
      "read:item:own": scope({ when: { ownerId: me.id }, except: ["score"] }),
      "read:item:other": scope({ when: { kind: { not: "blue" } }, fields: ["label", "kind", "ownerId"] }),
      "update:item": scope(),
    },
  }),
  defineResource("folder", {
    model: models.Folder,
    scopes: {
      "read:folder": scope(),
      "read:folder:own": scope({ when: { ownerId: me.id }, except: ["level"] }),
    },
  }),
];
const { access, db } = policy(resources, {
  reader: { scopes: ["read:item:own", "read:item:other", "read:folder:own", "update:item"] },
}).as("reader");

const sample = <Value>(arbitrary: fc.Arbitrary<Value>, seed: number, numRuns: number) =>
  fc.sample(arbitrary, { seed, numRuns });
const itemsOf = (seed: number) =>
  sample(items, seed, 24).map(({ values, folder }, index) => ({
    ...values,
    id: `i${index}`,
    orgId,
    folderId: folder === null ? null : `f${folder}`,
  }));
const foldersOf = (seed: number) =>
  sample(valuesOf(folderColumns), seed, 4).map((values, index) => ({
    ...values,
    id: `f${index}`,
    orgId,
    ownerId: index % 2 ? "me" : null,
  }));

/** Keeps what is readable, and what decides that. All else is taken from `others`. */
function withOtherSecrets<Row extends { id: string }>(permission: string, rows: Row[], others: Row[]) {
  return rows.map((row, index) => {
    const kept = [...access.fields(permission, row), "ownerId", "kind"].filter((field) => field in row);
    return { ...others[index]!, ...Object.fromEntries(kept.map((field) => [field, row[field]])) };
  });
}

const itemTest = testOf(itemColumns, false);
const folderFilter = treeOf(testOf(folderColumns, false), 1);
const itemFilter = treeOf(
  fc.oneof(
    itemTest,
    itemTest,
    fc
      .tuple(fc.constantFrom("is", "isNot"), fc.option(folderFilter))
      .map(([key, filter]) => ({ folder: { [key]: filter } })),
  ),
  2,
);
const column = fc.constantFrom(...Object.keys(itemColumns), "folderId");
const byId = { id: "asc" };

const questions = fc.oneof(
  itemFilter.map((where) => ["item", "findMany", { where, orderBy: byId, include: { folder: true } }]),
  itemFilter.map((where) => ["item", "count", { where }]),
  itemFilter.map((where) => ["item", "updateMany", { where, data: { meta: 1 }, limit: 100 }]),
  fc
    .tuple(column, fc.nat(23))
    .map(([name, at]) => [
      "item",
      "findMany",
      { orderBy: [{ [name]: "desc" }, byId], cursor: { id: `i${at}` }, select: { id: true } },
    ]),
  column.map((name) => ["item", "findMany", { distinct: name, orderBy: byId }]),
  column.map((name) => ["item", "groupBy", { by: name, _count: true, orderBy: { [name]: "asc" } }]),
  fc
    .tuple(column, fc.nat(23))
    .map(([name, at]) => [
      "item",
      "findMany",
      { where: { ownerId: "me" }, orderBy: [{ [name]: "asc" }, byId], cursor: { id: `i${at}` } },
    ]),
  fc
    .tuple(column, itemFilter)
    .map(([name, where]) => ["item", "aggregate", { where, _count: { [name]: true } }]),
  column.map((name) => ["item", "aggregate", { _count: { [name]: true } }]),
  fc
    .tuple(fc.constantFrom("some", "none", "every"), itemFilter)
    .map(([key, filter]) => ["folder", "findMany", { where: { items: { [key]: filter } }, orderBy: byId }]),
  itemFilter.map((where) => [
    "folder",
    "findMany",
    { orderBy: byId, include: { items: { where, orderBy: byId }, _count: { select: { items: { where } } } } },
  ]),
);

test.for([1, 2, 3])("no answer depends on a value that the caller cannot read (seed %i)", async (seed) => {
  const asked = sample(questions, seed, 150) as [string, string, object][];
  async function answersWith(folders: object[], rows: object[]) {
    await emptyTables();
    await raw.folder.createMany({ data: folders as never });
    await raw.item.createMany({ data: rows as never });
    const answers: unknown[] = [];
    for (const [model, operation, args] of asked) {
      answers.push(
        await db[model][operation](args).catch((error) =>
          error.code === "FORBIDDEN" ? "refused" : Promise.reject(error),
        ),
      );
    }
    return answers;
  }
  const [folders, rows] = [foldersOf(seed), itemsOf(seed)];
  const first = await answersWith(folders, rows);
  const second = await answersWith(
    withOtherSecrets("read:folder", folders, foldersOf(-seed)),
    withOtherSecrets("read:item", rows, itemsOf(-seed)),
  );
  expect(second).toEqual(first);
  expect(first.filter((answer) => answer !== "refused").length).toBeGreaterThan(50);
});
