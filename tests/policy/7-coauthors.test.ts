import { beforeEach, expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { outcomeOf } from "../support/scenario";
import { idsOf, models, policy, raw, scope, store } from "./harness";

const articles = defineResource("article", {
  model: models.Article,
  scopes: {
    "read:article": scope(),
    "read:article:linked": scope({ byId: true }),
    "update:article": scope(),
    "update:article:shared": scope({ when: { OR: [{ ownerId: me.id }, { coauthorIds: { has: me.id } }] } }),
    "delete:article": scope(),
    "delete:article:own": scope({ when: { ownerId: me.id } }),
  },
});
const comments = defineResource("comment", {
  model: models.Comment,
  scopes: {
    "read:comment": scope(),
    "delete:comment": scope(),
    "delete:comment:on-own": scope({ when: { article: { is: { ownerId: me.id } } } }),
  },
});
const profiles = defineResource("profile", {
  model: models.Profile,
  scopes: {
    "read:profile": scope(),
    "update:profile": scope(),
    "update:profile:own": scope({ when: { userId: me.id }, fields: ["bio"] }),
  },
});
const { as } = policy([articles, comments, profiles], {
  writer: {
    scopes: [
      "read:article",
      "update:article:shared",
      "delete:article:own",
      "read:comment",
      "delete:comment:on-own",
      "read:profile",
      "update:profile:own",
    ],
  },
  guest: { scopes: ["read:article:linked"] },
});
type Db = ReturnType<typeof as>["db"];
const story = { id: "story" };

beforeEach(async () => {
  await store("article", {
    story: { title: "", ownerId: "author", coauthorIds: ["coauthor"] },
    other: { title: "", ownerId: "stranger" },
  });
  await store("comment", {
    remark: { articleId: "story", text: "" },
    elsewhere: { articleId: "other", text: "" },
  });
  await store("profile", { author: { userId: "author" } });
});

// prettier-ignore
const table: [string, string, (db: Db) => Promise<unknown>][] = [
  ["changes the article",       "OK OK FORBIDDEN",               (db) => db.article.update({ where: story, data: { title: "New" } })],
  ["deletes it",                "OK FORBIDDEN FORBIDDEN",        (db) => db.article.delete({ where: story })],
  ["takes it over",             "FORBIDDEN FORBIDDEN FORBIDDEN", (db) => db.article.update({ where: story, data: { ownerId: "coauthor" } })],
  ["lets a friend in",          "FORBIDDEN FORBIDDEN FORBIDDEN", (db) => db.article.update({ where: story, data: { coauthorIds: { push: "friend" } } })],
  ["deletes a comment on it",   "OK FORBIDDEN FORBIDDEN",        (db) => db.comment.delete({ where: { id: "remark" } })],
  ["changes the author's bio",  "OK FORBIDDEN FORBIDDEN",        (db) => db.profile.update({ where: { id: "author" }, data: { bio: "New" } })],
  ["changes the author's role", "FORBIDDEN FORBIDDEN FORBIDDEN", (db) => db.profile.update({ where: { id: "author" }, data: { role: "admin" } })],
];

test.for(
  table.flatMap(([what, outcomes, act]) =>
    ["author", "coauthor", "stranger"].map((id, column) => ({
      id,
      what,
      outcome: outcomes.split(" ")[column],
      act,
    })),
  ),
)("the $id $what: $outcome", async ({ id, outcome, act }) =>
  expect(await outcomeOf(act(as("writer", { id }).db))).toBe(outcome),
);

test("a condition follows the relation in memory and in a bulk delete alike", async () => {
  const { access, db } = as("writer", { id: "author" });
  const all = await raw.comment.findMany({ include: { article: true } });
  expect(idsOf(all.filter((comment) => access.can("delete:comment", comment)))).toEqual(["remark"]);
  expect(access.can("delete:comment", { id: "remark", articleId: "story" })).toBe(false);
  expect(await db.comment.deleteMany()).toEqual({ count: 1 });
  expect(idsOf(await raw.comment.findMany())).toEqual(["elsewhere"]);
});

test("a role may open one record by id without being able to list them", async () => {
  const { access, db } = as("guest");
  expect(await db.article.findUnique({ where: story })).toMatchObject({ ownerId: "author" });
  expect(await raw.article.count({ where: access.where("read:article") })).toBe(0);
  for (const where of [
    undefined,
    { id: { gt: "" } },
    { id: { in: ["story", "other"] } },
    { OR: [story, { title: "" }] },
  ]) {
    expect([
      await outcomeOf(db.article.findFirst({ where })),
      await outcomeOf(db.article.count({ where })),
    ]).toEqual(["FORBIDDEN", "FORBIDDEN"]);
  }
});

test("nor does one known id let a cursor look at other records", async () => {
  const employees = defineResource("employee", {
    model: models.Employee,
    scopes: { "read:employee": scope(), "read:employee:linked": scope({ byId: true }) },
  });
  const { employee } = policy([employees], { guest: { scopes: ["read:employee:linked"] } }).as("guest").db;
  await store("employee", { another: { userId: "a", salary: 7 }, known: { userId: "k", salary: 1 } });
  expect(
    await employee.findMany({
      where: { id: "known" },
      cursor: { orgId_userId: { orgId: "acme", userId: "a" }, salary: 7 },
    }),
  ).toEqual([]);
});

test("a rule about the parent does not let a row move to another parent", async () => {
  const drafts = defineResource("comment", {
    model: models.Comment,
    scopes: {
      "update:comment": scope(),
      "update:comment:draft": scope({ when: { article: { is: { state: "draft" } } } }),
    },
  });
  const { comment } = policy([drafts], { clerk: { scopes: ["update:comment:draft"] } }).as("clerk").db;
  const change = (data: object) => outcomeOf(comment.update({ where: { id: "remark" }, data }));
  expect([await change({ text: "New" }), await change({ articleId: "other" })]).toEqual(["OK", "FORBIDDEN"]);
});
