// The tutorial's samples need a generated resource, so `npm run test:starter` follows that page.
// The browser tests run the API key's samples, and tests/setup the SQL.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { defineResource, me } from "@/lib/access/define";
import { models } from "../policy/generated/access/models";
import { manualPages, samplesIn } from "../support/manual";

const samples = manualPages
  .filter((page) => page !== "docs/first-resource.md")
  .flatMap(samplesIn)
  .filter(({ language }) => !["sh", "sql", "nginx", "text"].includes(language));
const excerpts = samples.filter(({ file }) => file && existsSync(file));
const [recipeImports, ...recipes] = samples.filter(({ page, file }) => page === "docs/recipes.md" && !file);
const modules = samples.filter((sample) => ![...excerpts, recipeImports, ...recipes].includes(sample));

function problemsIn(files: Map<string, string>) {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    process.cwd(),
  );
  const host = ts.createCompilerHost(options);
  const folders = new Set([...files.keys()].map((file) => path.dirname(file)));
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);
  host.fileExists = (file) => files.has(file) || ts.sys.fileExists(file);
  host.directoryExists = (folder) => folders.has(folder) || ts.sys.directoryExists(folder);
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.keys()]
    .map((file) => program.getSourceFile(file))
    .flatMap((source) => [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ])
    .map(
      ({ file, messageText }) =>
        `${path.relative(".", file!.fileName)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
}

test("every whole sample compiles", { timeout: 180_000 }, () => {
  const imports = recipeImports!.code.replace(
    "../generated/models",
    "@/tests/policy/generated/access/models",
  );
  const files = [
    ...modules.map(({ file, language, code }, index) => [file ?? `sample-${index}.${language}`, code]),
    ...recipes.map(({ code }, index) => [`lib/scopes/recipe-${index}.ts`, imports + code]),
    ["wrong.ts", 'import { requireScope } from "@/server/trpc"; requireScope("raed:team");'],
  ];
  expect(modules.length).toBeGreaterThan(5);
  const problems = problemsIn(new Map(files.map(([file, code]) => [path.resolve(file!), code!])));
  expect(problems).toEqual([expect.stringMatching(/^wrong\.ts: .*raed:team/)]);
});

test.for(recipes)("recipe %# is a declaration that the engine takes", ({ code }) => {
  const resource = new Function("defineResource", "me", "models", `return ${code}`)(
    defineResource,
    me,
    models,
  );
  expect(resource.rules).toHaveLength(code.match(/label:/g)!.length);
});

test.for(excerpts)("what $page quotes from $file is there", ({ code }) => {
  const squeezed = (text: string) => text.replace(/\s+/g, " ").trim();
  for (const part of code.split(/^\/\/ /m).slice(1)) {
    const [file, ...quoted] = part.split("\n");
    expect(squeezed(readFileSync(file!, "utf8"))).toContain(squeezed(quoted.join("\n")));
  }
});
