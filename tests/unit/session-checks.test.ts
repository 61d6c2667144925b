import { expect, test } from "vitest";
import { hasOrg, hasRole, hasScope } from "@/lib/access";
import { permissionOf } from "@/lib/access/roles";
import { catalogue } from "@/lib/scopes";
import { scopesHeldBy, sessionOf } from "../support/browser-session";

const author = sessionOf("author");
const team = { orgId: "acme", name: "North" };

test("Owner holds every scope, Admin all but one, and the other built-in roles administer nothing", () => {
  const all = [...catalogue.rules.keys()].sort();
  expect(scopesHeldBy("owner")).toEqual(all);
  expect(scopesHeldBy("admin")).toEqual(all.filter((scope) => scope !== "delete:org"));
  const administration = /:(org|member|invitation|role|team|api-key|audit|access)$/;
  for (const key of ["viewer", "author", "editor", "publisher"]) {
    expect(
      scopesHeldBy(key).filter((scope) => administration.test(permissionOf(scope))),
      key,
    ).toEqual(["read:member", "read:role", "read:team"]);
  }
});

test("no session, no id and another organization are all refused", () => {
  expect([
    hasOrg(author, "acme"),
    hasScope(author, "acme", "read:team"),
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
      hasScope(session, orgId, "read:team"),
      hasRole(session, orgId, "author"),
    ]).toEqual([false, false, false]);
  }
});

test("hasScope is true for a held scope, with or without a record, and for no other", () => {
  expect(hasScope(author, "acme", "read:team")).toBe(true);
  expect(hasScope(author, "acme", "read:team", team)).toBe(true);
  expect(hasScope(author, "acme", "delete:team")).toBe(false);
  expect(hasScope(author, "acme", "constructor" as never)).toBe(false);
});

test("a record that did not load, or is another organization's, is refused even to an Owner", () => {
  for (const record of [undefined, null, { ...team, orgId: "globex" }])
    expect(hasScope(sessionOf("owner"), "acme", "update:team", record)).toBe(false);
});

test("hasRole takes a key or a list, and counts inherited roles", () => {
  const publisher = sessionOf("publisher");
  expect(
    ["viewer", "editor", "admin", "Publisher", ["admin", "author"], []].map((role) =>
      hasRole(publisher, "acme", role),
    ),
  ).toEqual([true, true, false, false, true, false]);
});
