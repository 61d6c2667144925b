import { readFileSync } from "node:fs";

/** Stops a process and its children where they are, with their connections open. Returns the function that lets them go on. */
export function freeze(pid: number) {
  process.kill(pid, "SIGSTOP");
  // Each of Postgres's processes leads a group of its own, so no one signal reaches them all.
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
  for (const child of children) process.kill(Number(child), "SIGSTOP");
  return () => {
    for (const frozen of [...children, pid]) process.kill(Number(frozen), "SIGCONT");
  };
}
