// What `dev` and `start` share: the database, the job worker and the web server, started and stopped in order.
import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { directConfig } from "@/server/db/pool";
import { checkConnection, disconnect, prepareDatabase } from "@/server/db/prepare";
import { startWorker } from "@/server/jobs/worker";
import { parseSettings } from "@/server/settings";
import { startEmbedded } from "../postgres/embedded";
import { ensureDataDir } from "./environment";
import { assertPortIsFree } from "./port";
import { waitUntil } from "./process";

interface Serving {
  defaultHost: string;
  /** The web server's script and arguments. */
  web(host: string, port: string): [script: string, ...args: string[]];
  afterMigrating?(): Promise<void>;
  announce(url: string): void;
}

function isListening(port: number, host: string): Promise<boolean> {
  const socket = connect(port, { "0.0.0.0": "127.0.0.1", "::": "::1" }[host] ?? host);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export async function serve(serving: Serving): Promise<number> {
  const {
    PORT,
    APP_URL,
    DATA_DIR,
    DATABASE_URL,
    DIRECT_DATABASE_URL,
    HOST = serving.defaultHost,
  } = parseSettings(process.env);
  await assertPortIsFree(PORT, HOST);

  const stop = new AbortController();
  const stopped = once(stop.signal, "abort");
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort("asked"));
  const undo: (() => Promise<unknown>)[] = [];
  try {
    if (!DATABASE_URL) {
      const database = await startEmbedded(ensureDataDir(DATA_DIR));
      undo.push(() => database.stop());
      process.env.DATABASE_URL = database.url;
      void database.ended.then(() => {
        if (!stop.signal.aborted)
          console.error("The embedded database has stopped; start again, and it recovers.");
        stop.abort("crashed");
      });
    }
    await prepareDatabase(directConfig(), DIRECT_DATABASE_URL ? "DIRECT_DATABASE_URL" : "DATABASE_URL");
    undo.push(disconnect);
    await checkConnection();
    await serving.afterMigrating?.();
    undo.push(await startWorker());
    if (stop.signal.aborted) return 0;

    const [script, ...args] = serving.web(HOST, String(PORT));
    const web = fork(script, args, {
      execArgv: ["--import", new URL("web-lifecycle.mjs", import.meta.url).href],
      env: { ...process.env, PORT: String(PORT), HOSTNAME: HOST, APP_URL },
      stdio: ["ignore", "pipe", "inherit", "ipc"],
    });
    // Next announces the address that it binds, which is not the one that links and cookies use, and our own options.
    createInterface(web.stdout as Readable).on(
      "line",
      (line) =>
        /- (Local|Network): |- Experiments|agentUpgrade|authInterrupts/.test(line) || console.log(line),
    );
    // Ctrl-C reaches the web server too, which may be gone before the signal is handled here.
    const exited = once(web, "exit").then(() => setTimeout(() => stop.abort("crashed"), 100));
    undo.push(async () => {
      web.kill("SIGTERM");
      const impatient = setTimeout(() => {
        console.error("The web server did not stop in 15 seconds, and was killed.");
        web.kill("SIGKILL");
      }, 15_000);
      await exited.finally(() => clearTimeout(impatient));
    });

    await waitUntil(() => stop.signal.aborted || isListening(PORT, HOST), 120);
    if (stop.signal.reason === undefined) serving.announce(APP_URL);
    await stopped;
    return stop.signal.reason === "asked" ? 0 : 1;
  } finally {
    for (const step of undo.reverse()) await step().catch(console.error);
  }
}
