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

const steps: Record<string, (args: string[], report: string) => Promise<Count>> = {
  async types() {
    return tally((await node(nextBin, "typegen")) && (await node("node_modules/typescript/bin/tsc")));
  },

  async lint() {
    const formatted = await node(
      "node_modules/prettier/bin/prettier.cjs",
      "--check",
      "--log-level=warn",
      ".",
    );
    return tally(
      (await node(nextBin, "typegen")) &&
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

/** `npm test` runs every step. `npm test -- vitest posts` runs one, and hands it the rest of the line. */
export async function main([only, ...args]: string[]): Promise<number> {
  const chosen = Object.entries(steps).filter(([name]) => !only || name === only);
  if (chosen.length === 0) {
    console.error(`There is no step "${only}". The steps are ${Object.keys(steps).join(", ")}.`);
    return 1;
  }
  // The build would check the types again.
  if (!only) process.env.TYPES_ARE_CHECKED = "1";
  const reports = await mkdtemp(path.join(tmpdir(), "scopekit-reports-"));
  const total = { passed: 0, failed: 0 };
  const failedSteps: string[] = [];
  for (const [name, step] of chosen) {
    console.log(`\n== ${name}`);
    const { passed, failed } = await step(args, path.join(reports, `${name}.json`)).catch(
      (error: unknown) => {
        console.error((error as Error).message);
        return tally(false);
      },
    );
    total.passed += passed;
    total.failed += failed;
    if (failed > 0) failedSteps.push(name);
  }
  await rm(reports, { recursive: true });
  if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join(", ")}`);
  console.log(`\n${total.passed} passed, ${total.failed} failed`);
  return total.failed > 0 ? 1 : 0;
}
