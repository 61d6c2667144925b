import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** Resolves to whether it succeeded. Its output goes to this terminal. */
export async function run(program: string, args: string[], options: SpawnOptions = {}): Promise<boolean> {
  const child = spawn(program, args, { stdio: "inherit", ...options });
  const [code] = (await once(child, "exit").catch(() => [1])) as [number | null];
  return code === 0;
}

export const node = (script: string, ...args: string[]): Promise<boolean> =>
  run(process.execPath, [script, ...args]);

export const nextBin = "node_modules/next/dist/bin/next";

/** Resolves to whether the condition came to hold in time. */
export async function waitUntil(
  condition: () => boolean | Promise<boolean>,
  seconds: number,
): Promise<boolean> {
  const deadline = Date.now() + seconds * 1000;
  while (!(await condition())) {
    if (Date.now() > deadline) return false;
    await sleep(100);
  }
  return true;
}

/** Resolves to whether the work ended in time. It is not cancelled. */
export function endsWithin(work: Promise<unknown>, seconds: number): Promise<boolean> {
  return Promise.race([work.then(() => true), sleep(seconds * 1000, false, { ref: false })]);
}
