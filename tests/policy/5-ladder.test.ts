import { beforeEach, expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { outcomeOf } from "../support/scenario";
import { models, policy, raw, scope, store } from "./harness";

const topics = defineResource("topic", {
  model: models.Topic,
  stamps: { ownerId: me.id },
  scopes: {
    "read:topic": scope(),
    "read:topic:open": scope({ except: ["modNotes"] }),
    "create:topic": scope({ except: ["modNotes"] }),
    "update:topic": scope({ except: ["modNotes"] }),
    "update:topic:own": scope({ when: { ownerId: me.id }, except: ["modNotes"] }),
    "delete:topic": scope(),
    "delete:topic:own": scope({ when: { ownerId: me.id } }),
    "vote:topic": scope(),
    "vote:topic:others": scope({ label: "Vote on others' topics", when: { ownerId: { not: me.id } } }),
    "close:topic": scope(),
  },
  actions: {
    vote: { scope: "vote:topic", from: { closed: false }, set: { votes: { increment: 1 } } },
    close: { scope: "close:topic", set: { closed: true } },
  },
});
const { as } = policy([topics], {
  member: {
    scopes: ["read:topic:open", "create:topic", "update:topic:own", "delete:topic:own", "vote:topic:others"],
  },
  editor: { inherits: ["member"], scopes: ["update:topic", "delete:topic"] },
  moderator: { inherits: ["editor"], scopes: ["read:topic"] },
  admin: { inherits: ["moderator"] },
});
const ladder = ["member", "editor", "moderator", "admin"];
type Db = ReturnType<typeof as>["db"];

beforeEach(async () => {
  await store("topic", {
    mine: { title: "", ownerId: "me" },
    theirs: { title: "", ownerId: "other", modNotes: "Watch" },
    closed: { title: "", closed: true },
  });
});

// prettier-ignore
const table: [string, string, (db: Db) => Promise<unknown>][] = [
  ["create",           "OK OK OK OK",                             (db) => db.topic.create({ data: { title: "New" } })],
  ["change their own", "OK OK OK OK",                             (db) => db.topic.update({ where: { id: "mine" }, data: { title: "New" } })],
  ["change another's", "FORBIDDEN OK OK OK",                      (db) => db.topic.update({ where: { id: "theirs" }, data: { title: "New" } })],
  ["delete their own", "OK OK OK OK",                             (db) => db.topic.delete({ where: { id: "mine" } })],
  ["delete another's", "FORBIDDEN OK OK OK",                      (db) => db.topic.delete({ where: { id: "theirs" } })],
  ["vote on another's", "OK OK OK OK",                            (db) => db.topic.perform("vote", { id: "theirs" })],
  ["vote on their own", "FORBIDDEN FORBIDDEN FORBIDDEN FORBIDDEN", (db) => db.topic.perform("vote", { id: "mine" })],
  ["vote when closed", "CONFLICT CONFLICT CONFLICT CONFLICT",     (db) => db.topic.perform("vote", { id: "closed" })],
  ["set the votes",    "FORBIDDEN FORBIDDEN FORBIDDEN FORBIDDEN", (db) => db.topic.update({ where: { id: "mine" }, data: { votes: 99 } })],
  ["close, which no role grants", "FORBIDDEN FORBIDDEN FORBIDDEN FORBIDDEN", (db) => db.topic.perform("close", { id: "mine" })],
];

test.for(
  table.flatMap(([what, outcomes, act]) =>
    ladder.map((role, rung) => ({ role, what, outcome: outcomes.split(" ")[rung], act })),
  ),
)("$role, $what: $outcome", async ({ role, outcome, act }) =>
  expect(await outcomeOf(act(as(role).db))).toBe(outcome),
);

test("everyone views, and one field is for moderators and up", async () => {
  const seen = await Promise.all(
    ladder.map((role) => as(role).db.topic.findUniqueOrThrow({ where: { id: "theirs" } })),
  );
  expect(seen.map(({ modNotes }) => modNotes)).toEqual([undefined, undefined, "Watch", "Watch"]);
});

test("votes at once all count", async () => {
  await Promise.all(ladder.map((role) => as(role).db.topic.perform("vote", { id: "theirs" })));
  expect((await raw.topic.findFirstOrThrow({ where: { id: "theirs" } })).votes).toBe(4);
});

test("an action that is not declared is refused", async () => {
  const { access, db } = as("admin");
  expect([access.can("pin:topic"), access.canPerform("pin:topic", {})]).toEqual([false, false]);
  await expect(db.topic.perform("pin" as never, { id: "mine" })).rejects.toThrow(/has no action "pin"/);
});

test("the explanation climbs the ladder", () => {
  expect(as("admin").access.explain("vote:topic", { ownerId: "other" }).reasons).toEqual([
    "The role admin inherits moderator, which inherits editor, which inherits member, which grants Vote on others' topics (vote:topic:others), and here the owner is not the member.",
  ]);
});
