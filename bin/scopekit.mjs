#!/usr/bin/env node
// Plain JavaScript with no dependencies, so that it runs from a bare clone too.
import path from "node:path";
import { parseArgs } from "node:util";
import { createApp, UsageError } from "./create-app.mjs";

const help = `Usage: scopekit new <folder> [--name <name>]

Makes a new app in a folder that is empty or does not exist yet.

  --name <name>  what its pages and mail call it; by default, the folder's name`;

function parse() {
  try {
    return parseArgs({
      options: { name: { type: "string" }, help: { type: "boolean", short: "h" } },
      allowPositionals: true,
    });
  } catch (error) {
    throw new UsageError(`${/** @type {Error} */ (error).message.split(". ")[0]}.\n\n${help}`);
  }
}

function main() {
  const { values, positionals } = parse();
  if (values.help) return console.log(help);
  const [command, folder, ...more] = positionals;
  if (command !== "new" || !folder || more.length > 0) throw new UsageError(help);

  const name = createApp(path.resolve(folder), values.name);
  console.log(`${name} is ready. Next:

  cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}
  npm run dev

Then build your first resource: docs/first-resource.md`);
}

try {
  main();
} catch (error) {
  console.error(
    error instanceof UsageError || (error instanceof Error && "code" in error) ? error.message : error,
  );
  process.exitCode = 1;
}
