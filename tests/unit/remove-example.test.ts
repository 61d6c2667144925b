import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { importsOfExample } from "@/scripts/generate/example-uses";
import { Plan } from "@/scripts/generate/plan";
import { listTextFiles } from "@/scripts/generate/project-files";
import { planRemoval } from "@/scripts/generate/remove-example";

const schema =
  "model Team {\n  posts Post[] // example\n}\n// example:begin\nmodel Post {\n}\n// example:end\n";

function enterProject(files: Record<string, string>) {
  const [home, project] = [process.cwd(), mkdtempSync(path.join(tmpdir(), "scopekit-project-"))];
  process.chdir(project);
  onTestFinished(() => {
    process.chdir(home);
    rmSync(project, { recursive: true });
  });
  for (const [file, text] of Object.entries({ "prisma/schema.prisma": schema, ...files })) {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

test("a second run has nothing to remove, even where a resource of one's own is called post", async () => {
  enterProject({ "prisma/schema.prisma": "model Post {\n}\n", "lib/scopes/post.ts": "" });
  await expect(planRemoval(new Plan())).rejects.toThrow("There is nothing to remove");
});

test("an unbalanced marker is refused by file and line", async () => {
  enterProject({ "docs/guide.md": "Text\n<!-- example:begin -->\n" });
  await expect(planRemoval(new Plan())).rejects.toThrow("docs/guide.md:2 has an example:begin");
});

test("a marker that cuts a statement in half is refused by file", async () => {
  enterProject({ "lib/list.ts": "const list = [ // example\n  1,\n];\n" });
  await expect(planRemoval(new Plan())).rejects.toThrow("lib/list.ts does not parse");
});

test("every file that would be left using the example is named, and no other", async () => {
  const line = 'import { postScopes } from "@/lib/scopes/post";';
  enterProject({
    "prisma/schema.prisma": `${schema}model Comment {\n  post Post?\n  poster Poster\n}\n`,
    "lib/mine.ts": line,
    "lib/marked.ts": `${line} // example\n`,
    "components/post/list.tsx": line,
  });
  await expect(planRemoval(new Plan())).rejects.toThrow(
    ":\n\n  prisma/schema.prisma refers to Post\n  lib/mine.ts imports @/lib/scopes/post\n\n",
  );
});

test.for([
  ['import { PostList } from "@/components/post/post-list";', true],
  ['import type { Input } from "../../lib/schemas/post";', true],
  ['export * from "../post";', true],
  ['await import("@/lib/scopes/post.js");', true],
  ['import { Poster } from "../poster/view";', false],
  ['import "@/lib/scopes/post-office";', false],
  ['import "components/post";', false],
  ['// import "@/lib/scopes/post";', false],
] as const)("%s uses the example: %s", ([code, uses]) => {
  expect(importsOfExample("components/mine/view.tsx", code)).toHaveLength(uses ? 1 : 0);
});

test("packages, builds, data, generated code, migrations and binary files are not looked at", async () => {
  const skipped = [
    "node_modules",
    "bench/node_modules",
    ".next",
    ".data",
    "lib/generated",
    "prisma/migrations",
  ];
  enterProject({
    ...Object.fromEntries(skipped.map((folder) => [`${folder}/file.txt`, ""])),
    "docs/picture.png": "\0",
    ".env.example": "",
    "app/o/[org]/migrations/page.tsx": "",
  });
  expect(await listTextFiles()).toEqual([
    ".env.example",
    "app/o/[org]/migrations/page.tsx",
    "prisma/schema.prisma",
  ]);
});
