// A test runner that is killed cannot stop its servers. So each is noted in the run's folder while it
// lives, and the command stops whichever are left.
import type { ChildProcess } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { waitUntil } from "./process";

/** Whether anything was there to receive it. */
export function signalGroup(leader: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-leader, signal);
  } catch {
    return false;
  }
}

/** The child must lead a process group. Outside such a run, this does nothing. */
export function noteServer(child: ChildProcess, stopSignal: NodeJS.Signals): void {
  const folder = process.env.SCOPEKIT_RUN_FOLDER;
  if (!folder || !child.pid) return;
  const note = path.join(folder, `${child.pid}.running`);
  writeFileSync(note, stopSignal);
  child.once("exit", () => rmSync(note, { force: true }));
}

export async function stopLeftovers(folder: string): Promise<void> {
  const notes = readdirSync(folder).filter((name) => name.endsWith(".running"));
  await Promise.all(
    notes.map(async (note) => {
      const leader = parseInt(note);
      signalGroup(leader, readFileSync(path.join(folder, note), "utf8") as NodeJS.Signals);
      signalGroup(leader, "SIGCONT");
      if (!(await waitUntil(() => !signalGroup(leader, 0), 10))) signalGroup(leader, "SIGKILL");
    }),
  );
}
