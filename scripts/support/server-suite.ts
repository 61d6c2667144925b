// What `test:cluster` and `test:faults` share: a Playwright run among real servers, which always ends and leaves nothing.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { chmod, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { StartError } from "@/server/start-error";
import { playwrightBin } from "./browser";
import { ensureServers } from "./debian";
import { signalGroup, stopLeftovers } from "./leftovers";

interface Suite {
  config: string;
  minutes: number;
  prepare?(): Promise<unknown>;
}

/** Resolves to whether it succeeded. When stopped, it has ten seconds to report. */
async function runUntil(stop: AbortSignal, args: string[], env = {}): Promise<boolean> {
  if (stop.aborted) return false;
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
    stdio: ["ignore", "inherit", "inherit"],
    detached: true,
  });
  const signal = (name: NodeJS.Signals): unknown => child.pid && signalGroup(child.pid, name);
  let impatient: NodeJS.Timeout | undefined;
  function interrupt(): void {
    signal("SIGINT");
    impatient = setTimeout(signal, 10_000, "SIGKILL");
  }
  stop.addEventListener("abort", interrupt);
  const [code] = (await once(child, "exit")) as [number | null];
  stop.removeEventListener("abort", interrupt);
  clearTimeout(impatient);
  signal("SIGKILL");
  return code === 0 && !stop.aborted;
}

/** `--no-build` uses the last build. Other arguments go to Playwright. */
export async function runServerSuite(suite: Suite, args: string[]): Promise<number> {
  const runnerArgs = args.filter((arg) => arg !== "--no-build");
  const builds = runnerArgs.length === args.length;
  if (!builds && !existsSync(".next/standalone/server.js"))
    throw new StartError("There is no build yet: leave out --no-build.");

  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort("Interrupted."));
  setTimeout(() => stop.abort(`Stopped after ${suite.minutes} minutes.`), suite.minutes * 60_000).unref();
  await ensureServers();
  if (!stop.signal.aborted) await suite.prepare?.();

  const folder = await mkdtemp(path.join(tmpdir(), "scopekit-servers-"));
  const report = path.join(folder, "report.json");
  let count: { passed: number; failed: number };
  try {
    // Under root the servers run as other users.
    await chmod(folder, 0o711);
    const succeeded =
      (!builds || (await runUntil(stop.signal, ["scripts/run.mjs", "build"]))) &&
      (await runUntil(
        stop.signal,
        [playwrightBin, "test", `--config=${suite.config}`, "--reporter=list,json", ...runnerArgs],
        { SCOPEKIT_RUN_FOLDER: folder, PLAYWRIGHT_JSON_OUTPUT_FILE: report },
      ));
    const { stats: { expected = 0, unexpected = 0 } = {} } = JSON.parse(
      await readFile(report, "utf8").catch(() => "{}"),
    ) as { stats?: { expected?: number; unexpected?: number } };
    // A run that fails without a failing test, or runs none, counts as one failure.
    count = { passed: expected, failed: succeeded && expected > 0 ? unexpected : Math.max(unexpected, 1) };
  } finally {
    await stopLeftovers(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
  if (stop.signal.aborted) console.error(`\n${stop.signal.reason}`);
  console.log(`\n${count.passed} passed, ${count.failed} failed`);
  return count.failed > 0 ? 1 : 0;
}
