import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, mkdtempSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import path from "node:path";
import { findProgram, type Program } from "@/scripts/support/debian";
import { noteServer, signalGroup } from "@/scripts/support/leftovers";
import { waitUntil } from "@/scripts/support/process";

const idOf = (flag: string) => parseInt(spawnSync("id", [flag, "nobody"], { encoding: "utf8" }).stdout);

/** Postgres and PgBouncer refuse to run as root. */
export const account = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;

/** A new folder inside the run's, which the servers' account owns. */
export function folderFor(name: string) {
  const run = process.env.SCOPEKIT_RUN_FOLDER;
  if (!run) throw new Error("Run this with `npm run test:cluster` or `npm run test:faults`.");
  const folder = mkdtempSync(path.join(run, `${name}-`));
  chmodSync(folder, 0o711);
  if (account) chownSync(folder, account.uid, account.gid);
  return folder;
}

/** A file of deploy/, with ports and paths replaced. Each must be in it, so that none is left pointing at the machine's own. */
export function shipped(file: string, replacements: Record<string, string>) {
  const text = readFileSync(`deploy/${file}`, "utf8");
  const originals = Object.keys(replacements);
  const absent = originals.filter((original) => !text.includes(original));
  if (absent.length > 0) throw new Error(`deploy/${file} no longer holds ${absent.join(", ")}.`);
  // In one pass, because a new port may begin like an old one.
  const pattern = new RegExp(originals.map((original) => original.replaceAll(".", "\\.")).join("|"), "g");
  return text.replace(pattern, (original) => replacements[original]!);
}

export function isListening(port: number) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

interface Start {
  folder: string;
  stopSignal: NodeJS.Signals;
  isReady(): Promise<boolean>;
}

export async function startServer(program: Program, args: string[], { folder, stopSignal, isReady }: Start) {
  const child = spawn(findProgram(program)!, args, {
    // nginx changes its workers' user by itself.
    ...(program === "nginx" ? {} : account),
    cwd: folder,
    env: { LC_ALL: "C", NODE_ENV: "production" },
    detached: true,
  });
  noteServer(child, stopSignal);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const exited = once(child, "exit");
  const hasEnded = () => child.exitCode !== null || child.signalCode !== null;
  if (!(await waitUntil(() => hasEnded() || isReady(), 60)) || hasEnded())
    throw new Error(`${program} did not start:\n${output}`);
  return {
    pid: child.pid!,
    async stop(signal = stopSignal) {
      if (hasEnded()) return;
      child.kill(signal);
      signalGroup(child.pid!, "SIGCONT");
      await exited;
    },
  };
}
