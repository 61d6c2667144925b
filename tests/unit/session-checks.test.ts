import { expect, test } from "vitest";
import { accessOf, hasOrg, hasRole, hasScope, resolveRoles } from "@/lib/access";
import { catalogue } from "@/lib/scopes";
import { builtInRoles } from "@/lib/scopes/built-in-roles";

const graph = new Map(builtInRoles.map((role) => [role.key, { ...role, id: role.key, limits: {} }]));

/** Through JSON, as the browser gets it. */
function sessionOf(role: string) {
  const membership = {
    id: "m",
    orgId: "acme",
    slug: "acme",
    name: "Acme",
    roles: [],
    teamIds: [],
    ...resolveRoles(graph, [role]),
  };
  return JSON.parse(
    JSON.stringify({ user: { id: "me", email: "me@example.test", name: "Me" }, memberships: [membership] }),
  );
}

const author = sessionOf("author");
const ownDraft = { orgId: "acme", status: "draft", authorId: "me", coauthorIds: [] };

test("the built-in roles hold exactly these scopes", () => {
  const viewer = ["read:post:published", "read:member", "read:role", "read:team"];
  const author = [...viewer, "create:post", "read:post:own", "update:post:own-draft", "submit:post:own"];
  const editor = [...viewer, "read:post", "update:post"];
  const publisher = [...new Set([...author, ...editor, "publish:post", "delete:post"])];
  const owner = [...catalogue.rules.keys()];
  const admin = owner.filter((scope) => scope !== "delete:org");
  for (const [key, scopes] of Object.entries({ viewer, author, editor, publisher, admin, owner })) {
    expect(resolveRoles(graph, [key]).scopes, key).toEqual([...scopes].sort());
  }
});

test("no session, no id and another organization are all refused", () => {
  expect([
    hasOrg(author, "acme"),
    hasScope(author, "acme", "read:post"),
    hasRole(author, "acme", "author"),
  ]).toEqual([true, true, true]);
  for (const [session, orgId] of [
    [null, "acme"],
    [undefined, "acme"],
    [author, "globex"],
    [author, ""],
    [author, null],
    [author, undefined],
  ]) {
    expect([
      hasOrg(session, orgId),
      hasScope(session, orgId, "read:post"),
      hasRole(session, orgId, "author"),
    ]).toEqual([false, false, false]);
  }
});

test("hasScope without a record takes any variant, and with one tests it", () => {
  expect(hasScope(author, "acme", "update:post")).toBe(true);
  expect(hasScope(author, "acme", "update:post", ownDraft)).toBe(true);
  expect(hasScope(author, "acme", "update:post", { ...ownDraft, status: "review" })).toBe(false);
  expect(hasScope(author, "acme", "delete:post")).toBe(false);
  expect(hasScope(author, "acme", "constructor" as never)).toBe(false);
});

test("a record that did not load, or is another organization's, is refused even to an Owner", () => {
  for (const record of [undefined, null, { ...ownDraft, orgId: "globex" }])
    expect(hasScope(sessionOf("owner"), "acme", "update:post", record)).toBe(false);
});

test("can without a record is true only for the plain scope", () => {
  const access = accessOf(author, "acme")!;
  expect([access.can("update:post"), access.canSome("update:post"), access.can("create:post")]).toEqual([
    false,
    true,
    true,
  ]);
});

test("fields gives what may be read or written of this record", () => {
  const fields = (role: string, scope, record = ownDraft) =>
    accessOf(sessionOf(role), "acme")!.fields(scope, record);
  expect(fields("author", "update:post")).toEqual(["title", "body"]);
  expect(fields("author", "update:post", { ...ownDraft, authorId: "other" })).toEqual([]);
  expect(fields("editor", "update:post")).toEqual([
    "title",
    "body",
    "visibility",
    "coauthorIds",
    "editorNotes",
  ]);
  expect(fields("admin", "update:post")).toEqual([...fields("editor", "update:post"), "teamId", "authorId"]);
  expect(fields("author", "read:post")).not.toContain("editorNotes");
  expect(
    accessOf(author, "acme")!.pickWritable("update:post", { title: "New", status: "published" }, ownDraft),
  ).toEqual({ title: "New" });
});

test("hasRole takes a key or a list, and counts inherited roles", () => {
  const publisher = sessionOf("publisher");
  expect(
    ["viewer", "editor", "admin", "Publisher", ["admin", "author"], []].map((role) =>
      hasRole(publisher, "acme", role),
    ),
  ).toEqual([true, true, false, false, true, false]);
});
