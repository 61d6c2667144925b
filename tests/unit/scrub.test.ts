import { expect, test } from "vitest";
import { scrub } from "@/server/observe/scrub";

test.for([
  ["GET /join?token=abc 200", "GET /join?[redacted] 200"],
  ["exceeded 1MB for /api/trpc/a.b?batch=1&input=%7B%7D", "exceeded 1MB for /api/trpc/a.b?[redacted]"],
  ["postgres://app:p@ss@db/app", "postgres://[redacted]@db/app"],
  ["550 <o'neil+x@mail.example.com>: unknown", "550 <[redacted]>: unknown"],
  ["to ann%40example.test", "to [redacted]"],
  ["to jörg@bücher.example", "to [redacted]"],
  ["peer 203.0.113.9:443, 2001:db8::7 and fe80::1", "peer [redacted]:443, [redacted] and [redacted]"],
  ["  password: 'two words',", "  password: [redacted]"],
  ["cookie: a=b; c=d", "cookie: [redacted]"],
  ["sent Bearer abc", "sent Bearer [redacted]"],
  ["hash $argon2id$v=19$m=1", "hash [redacted]"],
  [`saw ${"aB3-_".repeat(9)}.`, "saw [redacted]."],
  ["Key (name)=(Ann) already exists.", "Key (name)=[redacted]"],
  ['Unexpected token, "{"a":"b"}" is not valid JSON', "Unexpected token, [redacted] is not valid JSON"],
])("%s is logged as %s", ([text, logged]) => expect(scrub(text!)).toBe(logged));

test.for([
  "The app is running at http://127.0.0.1:3000",
  'relation "Team" does not exist',
  "    at run (/app/node_modules/@prisma/client/runtime/client.js:12:34)",
  "0199c2a4-7b1e-7c3d-9f00-5a6b7c8d9e0f at 2030-01-31T10:20:30Z",
  "You need the scope Delete teams (delete:team).",
  "has AUTH_SECRET changed?",
])("%s is logged as it is", (text) => expect(scrub(text)).toBe(text));

test("a long text is cut, and leaves no half of an address", () => {
  const logged = scrub(`${"word ".repeat(1598)}someone@example.test`);
  expect(logged).toMatch(/^(word ?)+\w*…$/);
  expect(logged).not.toContain("someone");
});

test("a refusal to start keeps the SQL that it asks for, but no address", () => {
  const sql = 'CREATE ROLE "app_tenant" NOLOGIN; GRANT "app_tenant" TO "app";';
  expect(scrub(`${sql} "ann@example.test"`, { keepQuoted: true })).toBe(`${sql} [redacted]"`);
});
