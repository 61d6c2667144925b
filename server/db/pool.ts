import type pg from "pg";
import { log } from "../log";
import { settings } from "../settings";
import { StartError } from "../start-error";
import { WatchedClient, type WatchedConfig } from "./watched-client";

export function poolConfig(): WatchedConfig {
  const { DATABASE_URL: connectionString, DIRECT_DATABASE_URL: pastPooler } = settings();
  if (!connectionString)
    throw new StartError("There is no database: start with `npm run dev` or `npm start`.");
  return { connectionString, pastPooler, Client: WatchedClient, max: 10, connectionTimeoutMillis: 10_000 };
}

/** For migrations, LISTEN and session locks, which a transaction pooler cannot carry. */
export function directConfig(): pg.PoolConfig {
  const { pastPooler, ...config } = poolConfig();
  return { ...config, connectionString: pastPooler ?? config.connectionString };
}

/** An `error` event with no listener would end the process whenever Postgres drops a connection. */
export function survivingDisconnects<Pool extends pg.Pool>(pool: Pool): Pool {
  pool.on("error", (err) => log().warn({ err }, "lost an idle database connection"));
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

export async function connect(config: pg.ClientConfig): Promise<pg.Client> {
  const client = new WatchedClient(config);
  client.on("error", () => undefined);
  await client.connect();
  return client;
}
