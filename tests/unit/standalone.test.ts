import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { assemble } from "@/scripts/standalone/assemble";
import { anchorPaths } from "@/scripts/standalone/paths";

test("a build keeps no settings, source, tests, data or links of what Next traced", async () => {
  const folder = mkdtempSync(path.join(tmpdir(), "scopekit-build-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const traced = [
    ".env",
    ".env.production",
    ".data/auth-secret",
    "server/log.ts",
    "tests/a.ts",
    "prisma/seed.ts",
  ];
  for (const file of [...traced, "server.js", "node_modules/pg/index.js", ".next/node_modules/.keep"]) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), file);
  }
  symlinkSync("../../node_modules/pg", path.join(folder, ".next/node_modules/pg-0123"));

  await assemble(folder);
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  expect(traced.filter((file) => files.includes(path.normalize(file)))).toEqual([]);
  expect(
    readdirSync(folder, { recursive: true, withFileTypes: true }).filter((file) => file.isSymbolicLink()),
  ).toEqual([]);
  expect(readFileSync(path.join(folder, ".next/node_modules/pg-0123/index.js"), "utf8")).toBe(
    "node_modules/pg/index.js",
  );
});

test.for([
  { from: "/srv", build: "/srv/app", given: "", dataDir: "/srv/.data" },
  { from: "/srv/app", build: "/srv/app", given: "", dataDir: "/srv/app-data" },
  { from: "/srv/app/launcher", build: "/srv/app", given: "", dataDir: "/srv/app-data" },
  { from: "/srv/apple", build: "/srv/app", given: "", dataDir: "/srv/apple/.data" },
  { from: "/src/.next/standalone", build: "/src/.next/standalone", given: "", dataDir: "/src/.data" },
  { from: "/srv/app", build: "/srv/app", given: "../kept", dataDir: "/srv/kept" },
])("started in $from, $build keeps its data in $dataDir", ({ from, build, given, dataDir }) => {
  vi.spyOn(process, "cwd").mockReturnValue(from);
  vi.stubEnv("DATA_DIR", given).stubEnv("MAIL_URL", "file:mail");
  anchorPaths(build);
  expect(process.env).toMatchObject({ DATA_DIR: dataDir, MAIL_URL: `file://${from}/mail` });
});
