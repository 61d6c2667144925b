// That a form follows `fields` is in tests/components/post-form.test.tsx.
import { beforeEach, expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { outcomeOf } from "../support/scenario";
import { idsOf, models, policy, raw, scope, store } from "./harness";

const territory = { teamId: { in: me.teamIds } };
const articles = defineResource("article", {
  model: models.Article,
  reserved: ["teamId", "ownerId"],
  scopes: {
    "read:article": scope(),
    "read:article:team": scope({ when: territory }),
    "update:article": scope(),
    "update:article:team": scope({ when: territory }),
    "update:article:text": scope({ when: { ownerId: me.id }, fields: ["body"] }),
    "update:article:title": scope({
      when: { ownerId: me.id, state: { not: "published" } },
      fields: ["title"],
    }),
    "move:article": scope({ fields: ["teamId"] }),
  },
});
const { as } = policy([articles], {
  writer: { scopes: ["read:article", "update:article:text", "update:article:title"] },
  editor: { scopes: ["read:article:team", "update:article:team"] },
  admin: { scopes: ["read:article", "update:article", "move:article"] },
});
const callers = {
  writer: as("writer"),
  editor: as("editor", { id: "editor", teamIds: ["north", "east"] }),
  admin: as("admin", { id: "admin" }),
};
let rows: Record<string, object>;

beforeEach(async () => {
  rows = await store("article", {
    draft: { title: "", teamId: "north", ownerId: "me" },
    live: { title: "", teamId: "east", ownerId: "me", state: "published" },
    south: { title: "", teamId: "south" },
    loose: { title: "" },
  });
});

test("an editor has only their teams' rows in lists, counts and exports", async () => {
  const { article } = callers.editor.db;
  expect(idsOf(await article.findMany())).toEqual(["draft", "live"]);
  expect(await article.count()).toBe(2);
  expect(await article.groupBy({ by: "teamId", _count: true, orderBy: { teamId: "asc" } })).toEqual([
    { teamId: "east", _count: 1 },
    { teamId: "north", _count: 1 },
  ]);
  expect(
    idsOf(await article.findMany({ orderBy: { id: "asc" }, cursor: { id: "draft" }, skip: 1, take: 100 })),
  ).toEqual(["live"]);
  expect(await article.updateMany({ data: { body: "Edited" } })).toEqual({ count: 2 });
  expect(idsOf(await raw.article.findMany({ where: { body: "Edited" } }))).toEqual(["draft", "live"]);
  expect(await as("editor").db.article.count()).toBe(0);
});

// prettier-ignore
test.for([
  ["editor", "draft", { state: "published" },     "OK"],
  ["editor", "south", { title: "New" },           "NOT_FOUND"],
  ["editor", "draft", { teamId: "east" },         "FORBIDDEN"],
  ["admin",  "draft", { teamId: "south" },        "OK"],
  ["writer", "draft", { state: "published" },     "FORBIDDEN"],
  ["writer", "draft", { title: "New", body: "" }, "OK"],
  ["writer", "live",  { body: "New" },            "OK"],
  ["writer", "live",  { title: "New", body: "" }, "FORBIDDEN"],
] as const)("the %s, on %s, writing %j: %s, as the form would have said", async ([who, id, data, outcome]) => {
  const { access, db } = callers[who];
  expect(await outcomeOf(db.article.update({ where: { id }, data }))).toBe(outcome);
  expect(Object.keys(data).every((field) => access.fields("update:article", rows[id]).includes(field))).toBe(outcome === "OK");
});

test("the refusal names the field that is locked on this row", async () => {
  await expect(
    callers.writer.db.article.update({ where: { id: "live" }, data: { body: "", title: "New" } }),
  ).rejects.toThrow("You may not write the field title of this article.");
});
