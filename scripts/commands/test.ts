import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { ensureChromium, playwrightBin } from "../support/browser";
import { nextBin, node } from "../support/process";
import { main as build } from "./build";

interface Count {
  passed: number;
  failed: number;
}

/** A step that fails without a failing test, or runs none, counts as one failure. */
function tally(succeeded: boolean, passed = 0, failed = 0): Count {
  return { passed, failed: succeeded ? failed : Math.max(failed, 1) };
}

async function readReport<Report>(file: string): Promise<Partial<Report>> {
  return JSON.parse(await readFile(file, "utf8").catch(() => "{}")) as Partial<Report>;
}

let routeTypes: Promise<boolean> | undefined;
const generateRouteTypes = (): Promise<boolean> => (routeTypes ??= node(nextBin, "typegen"));

const steps: Record<string, (args: string[], report: string) => Promise<Count>> = {
  async types() {
    return tally((await generateRouteTypes()) && (await node("node_modules/typescript/bin/tsc")));
  },

  async lint() {
    const formatted = await node(
      "node_modules/prettier/bin/prettier.cjs",
      "--check",
      "--log-level=warn",
      ".",
    );
    return tally(
      (await generateRouteTypes()) &&
        (await node("node_modules/eslint/bin/eslint.js", "--max-warnings=0")) &&
        formatted,
    );
  },

  async vitest(args, report) {
    const succeeded = await node(
      "node_modules/vitest/vitest.mjs",
      "run",
      "--reporter=default",
      "--reporter=json",
      `--outputFile.json=${report}`,
      ...args,
    );
    const { numPassedTests = 0, numFailedTests } = await readReport<Record<string, number>>(report);
    return tally(succeeded && numPassedTests > 0, numPassedTests, numFailedTests);
  },

  async browser(args, report) {
    process.env.CHROMIUM_PATH = await ensureChromium();
    process.env.PLAYWRIGHT_JSON_OUTPUT_FILE = report;
    const succeeded =
      (await build()) === 0 && (await node(playwrightBin, "test", "--reporter=list,json", ...args));
    const { stats } = await readReport<{ stats: { expected: number; unexpected: number } }>(report);
    return tally(succeeded && Boolean(stats?.expected), stats?.expected, stats?.unexpected);
  },
};

/** The steps of a stage run together: alone, `types` and `lint` each leave a core idle. */
const stages = [["types", "lint"], ["vitest"], ["browser"]];

async function runStep(name: string, args: string[], reports: string): Promise<Count & { name: string }> {
  try {
    return { name, ...((await steps[name]?.(args, path.join(reports, `${name}.json`))) ?? tally(false)) };
  } catch (error) {
    console.error((error as Error).message);
    return { name, ...tally(false) };
  }
}

/** `npm test` runs every step. `npm test -- vitest posts` runs one, and hands it the rest of the line. */
export async function main([only, ...args]: string[]): Promise<number> {
  if (only && !Object.hasOwn(steps, only)) {
    console.error(`There is no step "${only}". The steps are ${Object.keys(steps).join(", ")}.`);
    return 1;
  }
  // The build would check the types again.
  if (!only) process.env.TYPES_ARE_CHECKED = "1";
  const reports = await mkdtemp(path.join(tmpdir(), "scopekit-reports-"));
  const results = [];
  for (const stage of only ? [[only]] : stages) {
    console.log(`\n== ${stage.join(", ")}`);
    results.push(...(await Promise.all(stage.map((name) => runStep(name, args, reports)))));
  }
  await rm(reports, { recursive: true });
  const failures = results.filter(({ failed }) => failed > 0);
  if (failures.length > 0) console.log(`\nFailed: ${failures.map(({ name }) => name).join(", ")}`);
  const passed = results.reduce((sum, count) => sum + count.passed, 0);
  console.log(`\n${passed} passed, ${failures.reduce((sum, count) => sum + count.failed, 0)} failed`);
  return failures.length > 0 ? 1 : 0;
}
