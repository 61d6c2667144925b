import { beforeEach, expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { systemDb } from "@/server/db/system";
import { outcomeOf, scenario } from "../support/scenario";
import { idsOf, models, policy, raw, scope, store } from "./harness";

const articles = defineResource("article", {
  model: models.Article,
  scopes: {
    "read:article": scope(),
    "read:article:published": scope({ roles: ["visitor"], when: { state: "published" } }),
    "read:article:own": scope({ roles: ["visitor"], when: { ownerId: me.id } }),
  },
});
const messages = defineResource("message", {
  model: models.Message,
  scopes: { "read:message": scope(), "create:message": scope({ roles: ["visitor"] }) },
});
const { as, visitor } = policy([articles, messages], {
  writer: { scopes: ["read:article:published", "read:article:own"] },
  editor: { scopes: ["read:article", "read:message"] },
});
let rows: Record<string, object>;

beforeEach(async () => {
  rows = await store("article", {
    draft: { title: "", ownerId: "me" },
    orphan: { title: "", ownerId: null },
    published: { title: "", ownerId: "me", state: "published" },
    review: { title: "", ownerId: "me", state: "review" },
    foreign: { title: "", ownerId: "me", state: "published", orgId: "globex" },
  });
});

test.for([
  // A visitor has no id, so "own" matches nothing for them, not even a row that has no owner.
  ["a visitor", visitor, ["published"]],
  ["another writer", as("writer", { id: "other" }), ["published"]],
  ["the owner", as("writer"), ["draft", "published", "review"]],
  ["an editor", as("editor", { id: "other" }), ["draft", "orphan", "published", "review"]],
] as const)("the list of %s holds exactly the readable rows", async ([, { access, db }, expected]) => {
  expect(idsOf(Object.values(rows).filter((row) => access.can("read:article", row)))).toEqual(expected);
  expect(idsOf(await db.article.findMany())).toEqual(expected);
});

test("a visitor may send a message, and cannot read any", async () => {
  const sent = await visitor.db.message.create({ data: { text: "Hello" } });
  expect(sent).toEqual({ id: expect.any(String) });
  expect(await raw.message.findMany()).toEqual([{ id: sent.id, orgId: "acme", text: "Hello" }]);
  expect([
    await outcomeOf(visitor.db.message.findUnique({ where: sent })),
    await outcomeOf(visitor.db.message.count()),
  ]).toEqual(["FORBIDDEN", "FORBIDDEN"]);
  expect(await as("editor").db.message.count()).toBe(1);
});

scenario(
  "a job's system caller needs no role, and stays inside one organization",
  async ({ as, acme, globex }) => {
    await as("owner").team.create({ orgId: acme.id, name: "East" });
    await as("outsider").team.create({ orgId: globex.id, name: "West" });
    expect(await systemDb(acme.id).auditEntry.findMany()).toMatchObject([{ targetName: "East" }]);
  },
);
