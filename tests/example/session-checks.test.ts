import { expect, test } from "vitest";
import { accessOf, hasScope } from "@/lib/access";
import { scopesHeldBy, sessionOf } from "../support/browser-session";

const author = sessionOf("author");
const ownDraft = { orgId: "acme", status: "draft", authorId: "me", coauthorIds: [] };

test("the built-in roles hold exactly these scopes of posts", () => {
  const viewer = ["read:post:published"];
  const author = [...viewer, "create:post", "read:post:own", "update:post:own-draft", "submit:post:own"];
  const editor = [...viewer, "read:post", "update:post"];
  const publisher = [...new Set([...author, ...editor, "publish:post", "delete:post"])];
  for (const [key, scopes] of Object.entries({ viewer, author, editor, publisher })) {
    expect(
      scopesHeldBy(key).filter((scope) => scope.split(":")[1] === "post"),
      key,
    ).toEqual([...scopes].sort());
  }
});

test("hasScope without a record takes any variant, and with one tests it", () => {
  expect(hasScope(author, "acme", "update:post")).toBe(true);
  expect(hasScope(author, "acme", "update:post", ownDraft)).toBe(true);
  expect(hasScope(author, "acme", "update:post", { ...ownDraft, status: "review" })).toBe(false);
  expect(hasScope(author, "acme", "delete:post")).toBe(false);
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
