// The entry of every npm script. It is plain JavaScript with no dependencies, because in a fresh clone
// it is what installs them.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { install } from "./support/install.mjs";
import { prismaCli } from "./support/prisma-cli.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [command, ...args] = process.argv.slice(2);

/** @param {string} message */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Runs `step` unless the stamp says that it last succeeded on these same files.
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => void} step
 */
function whenChanged(stamp, inputs, step) {
  const digest = createHash("sha256");
  for (const file of inputs) if (existsSync(file)) digest.update(readFileSync(file));
  const wanted = digest.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  step();
  writeFileSync(stamp, wanted);
}

function installPackages() {
  console.log("Installing packages...");
  const verb = existsSync("node_modules") || !existsSync("package-lock.json") ? "install --no-save" : "ci";
  if (!install(`${verb} --include=dev`)) fail("The packages could not be installed; npm's reason is above.");
}

function generate() {
  const { status, stderr } = prismaCli("generate");
  if (status !== 0) fail(`${stderr}\nThe Prisma client could not be generated.`);
}

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19))
  fail(`Scopekit needs Node 20.19 or later, and this is ${process.version}.`);

process.env.NEXT_TELEMETRY_DISABLED ??= "1";

if (command === "start") {
  // A bare `next build` leaves a server.js too, which would neither migrate nor run jobs.
  if (!existsSync(".next/standalone/launcher")) fail("There is no build yet: run `npm run build` first.");
  await import(pathToFileURL(".next/standalone/server.js").href);
} else {
  whenChanged("node_modules/.installed", ["package-lock.json"], installPackages);
  whenChanged(
    "server/db/generated/.stamp",
    ["package-lock.json", "prisma/schema.prisma", "scripts/prisma-models.ts"],
    generate,
  );
  (await import("tsx/esm/api")).register();
  const { runCommand } = await import("./support/command");
  await runCommand(command ?? "", args);
}
