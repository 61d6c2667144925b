import { expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { outcomesOf } from "../support/scenario";
import { models, policy, raw, scope, store } from "./harness";

const articles = defineResource("article", {
  model: models.Article,
  scopes: {
    "read:article": scope(),
    "read:article:own": scope({ when: { ownerId: me.id } }),
    "create:article": scope(),
    "update:article": scope(),
    "update:article:own": scope({ when: { ownerId: me.id } }),
  },
});
const { as } = policy([articles], {
  writer: { scopes: ["read:article:own", "create:article", "update:article:own"] },
});

test("both forms keep the rules, and are all or nothing", async () => {
  await store("article", { own: { title: "", ownerId: "me" }, theirs: { title: "", ownerId: "other" } });
  const { db } = as("writer");
  const edit = (client: typeof db, id: string) =>
    client.article.update({ where: { id }, data: { title: "Changed" } });
  expect(
    await outcomesOf([
      db.$transaction([edit(db, "own"), edit(db, "theirs")]),
      db.$transaction((tx) => edit(tx, "own").then(() => edit(tx, "theirs"))),
    ]),
  ).toEqual(["NOT_FOUND", "NOT_FOUND"]);
  expect(await raw.article.count({ where: { title: "Changed" } })).toBe(0);

  expect(
    await db.$transaction([edit(db, "own"), db.article.count()], { isolationLevel: "Serializable" }),
  ).toMatchObject([{ title: "Changed" }, 1]);
  await expect(db.$transaction([as("writer").db.article.count()])).rejects.toThrow(/own client's queries/);
});

test("the outer client is refused inside one", async () => {
  const { db } = as("writer");
  await expect(db.$transaction(() => db.article.create({ data: { title: "" } }))).rejects.toThrow(
    /use tx and not ctx.db/,
  );
});

test("one whose failed statement was swallowed does not report success", async () => {
  const swallowing = as("writer").db.$transaction(async (tx) => {
    await tx.article.create({ data: { title: "Lost" } });
    await tx.$queryRaw`SELECT 1 / 0`.catch(() => null);
  });
  await expect(swallowing).rejects.toThrow(/Nothing was saved/);
});

test("a stray BEGIN swallows no later write", async () => {
  const { db } = as("writer");
  await db.$executeRaw`BEGIN`;
  await db.article.create({ data: { title: "Kept" } });
  expect(await raw.article.count({ where: { title: "Kept" } })).toBe(1);
});
