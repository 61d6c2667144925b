import { spawn } from "node:child_process";
import { once } from "node:events";
import { freePort } from "@/scripts/support/port";
import { waitUntil } from "@/scripts/support/process";
import { Client } from "./client";

export interface Server {
  url: string;
  pid: number;
  api: Client;
  stop(): Promise<unknown>;
}

/** Starts `npm start`, or another server, with production's defaults. Its log is written, and thrown away. */
export async function startServer(databaseUrl: string, args = ["scripts/run.mjs", "start"]): Promise<Server> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const env = {
    ...process.env,
    PORT: String(port),
    HOST: "127.0.0.1",
    HOSTNAME: "127.0.0.1",
    APP_URL: url,
    LOG_LEVEL: "info",
    // As the launcher sets it, for a server that is started without one.
    MALLOC_ARENA_MAX: "2",
    DATABASE_URL: databaseUrl,
  };
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  process.once("exit", () => child.kill());
  const answers = (): Promise<boolean> =>
    fetch(`${url}/api/trpc/system.ping`).then(
      ({ ok }) => ok,
      () => false,
    );
  if (!(await waitUntil(answers, 60))) throw new Error(`${args.join(" ")} did not start.`);
  const api = new Client(url);
  return { url, pid: child.pid ?? 0, api, stop: () => api.close().then(() => (child.kill(), exited)) };
}
