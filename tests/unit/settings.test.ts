import { expect, test } from "vitest";
import { appName } from "@/lib/app";
import { safeReturnPath } from "@/lib/return-path";
import { parseEnvFile } from "@/scripts/support/environment";
import { outboxFolder } from "@/server/mail/outbox";
import { parseSettings } from "@/server/settings";

const least = { AUTH_SECRET: "0123456789abcdef0123456789abcdef", MAIL_URL: "smtp://mail.example.com" };

test("a setting that is unset or empty has its default", () => {
  expect(parseSettings({ ...least, PORT: "4000", DATABASE_URL: "", LOG_LEVEL: " " })).toMatchObject({
    APP_URL: "http://localhost:4000",
    DATA_DIR: ".data",
    MAIL_FROM: `${appName} <no-reply@localhost>`,
    LOG_LEVEL: "info",
  });
  expect(parseSettings({ ...least, APP_URL: "https://App.example.com/" }).APP_URL).toBe(
    "https://app.example.com",
  );
  expect(
    parseSettings({ ...least, DATABASE_URL: "postgresql://app@/app?host=/run/postgresql" }).DATABASE_URL,
  ).toBeDefined();
});

test.for([
  ["PORT", "70000"],
  ["PORT", "80.5"],
  ["APP_URL", "example.com"],
  ["APP_URL", "https://example.com/app"],
  ["AUTH_SECRET", "too-short"],
  ["AUTH_SECRET", "a".repeat(40)],
  ["DATABASE_URL", "mysql://app:hunter2@localhost/app"],
  ["DIRECT_DATABASE_URL", "postgres://localhost/without-the-other"],
  ["MAIL_URL", "http://mail.example.com"],
  ["MAIL_FROM", "nobody at all"],
  ["LOG_LEVEL", "loud"],
])("%s=%s gets one sentence that names the setting and not its value", ([name, value]) => {
  const parse = () => parseSettings({ ...least, [name!]: value });
  expect(parse).toThrow(new RegExp(`^${name} [^\\n]+\\.$`));
  expect(parse).not.toThrow(` ${value}`);
});

test(".env reads the same however it was saved, or says that it cannot", () => {
  const text = 'PORT=4000\n# A comment\nMAIL_FROM="Café <a@example.com>"\n';
  const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
  for (const bytes of [
    text,
    `\uFEFF${text}`,
    text.replaceAll("\n", "\r\n"),
    utf16,
    Buffer.from(utf16).swap16(),
  ]) {
    expect(parseEnvFile(Buffer.from(bytes))).toEqual({ PORT: "4000", MAIL_FROM: "Café <a@example.com>" });
  }
  expect(() => parseEnvFile(Buffer.from(text, "latin1"))).toThrow(/save it as UTF-8/);
});

test("a file: MAIL_URL takes a path as typed, or as a URL", () => {
  expect(["file:/tmp/a b", "file:///tmp/a%20b", "file:mail", "smtp://host"].map(outboxFolder)).toEqual([
    "/tmp/a b",
    "/tmp/a b",
    `${process.cwd()}/mail`,
    undefined,
  ]);
});

test.for([
  "//evil.example",
  "/\\evil.example",
  "/\t/evil.example",
  "/.//evil.example",
  "/a/..//evil.example",
  "https://evil.example",
  "javascript:alert(1)",
  "",
  ["/o/acme"],
])("the return address %j leads home", (wanted) => expect(safeReturnPath(wanted)).toBe("/home"));
