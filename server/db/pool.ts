import pg from "pg";
import { log } from "../log";
import { settings } from "../settings";
import { StartError } from "../start-error";

export function poolConfig(): pg.PoolConfig {
  const connectionString = settings().DATABASE_URL;
  if (!connectionString)
    throw new StartError("There is no database: start with `npm run dev` or `npm start`.");
  return { connectionString, max: 10, connectionTimeoutMillis: 10_000 };
}

/** For migrations, LISTEN and session locks, which a transaction pooler cannot carry. */
export function directConfig(): pg.PoolConfig {
  return {
    ...poolConfig(),
    connectionString: settings().DIRECT_DATABASE_URL ?? poolConfig().connectionString,
  };
}

/** An `error` event with no listener would end the process whenever Postgres drops a connection. */
export function survivingDisconnects<Pool extends pg.Pool>(pool: Pool): Pool {
  pool.on("error", (err) => log().warn({ err }, "lost an idle database connection"));
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

export async function connect(config: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client(config);
  client.on("error", () => undefined);
  await client.connect();
  return client;
}
