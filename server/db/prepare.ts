import { runMigrations } from "graphile-worker";
import type pg from "pg";
import { jobLogger } from "../jobs/logger";
import { StartError } from "../start-error";
import { migrate } from "./migrate";
import { connect } from "./pool";
import { syncCatalogue } from "./sync-catalogue";
import { tenantPool } from "./tenant";
import { asTenant } from "./tenant-pool";
import { prepareTenantRole } from "./tenant-role";
import { pool } from "./unrestricted";

/** The number that `prisma migrate` locks too. */
export const migrationLock = 72707369;

async function checkServer(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  const { major = 0, encoding } = rows[0] ?? {};
  if (major < 15)
    throw new StartError(`DATABASE_URL names PostgreSQL ${major}, and Scopekit needs 15 or later.`);
  if (encoding !== "UTF8")
    throw new StartError(`DATABASE_URL names a database in ${encoding}, and Scopekit needs UTF8.`);
}

function unreachable(setting: string): (error: unknown) => never {
  return (error) => {
    const { message, code } = error as { message: string; code?: string };
    throw new StartError(`The database at ${setting} cannot be used: ${message || code}.`, { cause: error });
  };
}

/** Brings a database up to this version of the code. Instances that start together take turns. */
export async function prepareDatabase(config: pg.ClientConfig, setting = "DATABASE_URL"): Promise<void> {
  const client = await connect(config).catch(unreachable(setting));
  try {
    await checkServer(client);
    await client.query("SELECT pg_advisory_lock($1)", [migrationLock]);
    await migrate(client);
    await runMigrations({ connectionString: config.connectionString, logger: jobLogger });
    await prepareTenantRole(client);
    await syncCatalogue(client);
  } catch (error) {
    // 42501 is "permission denied".
    if ((error as { code?: string }).code === "42501") unreachable(setting)(error);
    throw error;
  } finally {
    await client.end();
  }
}

/** Tries the way that requests take, which may lead through a pooler or use another login. */
export async function checkConnection(): Promise<void> {
  const text = `SELECT row_security_active('"Membership"') AS confined FROM (SELECT count(*) FROM "Membership") probe`;
  const { rows } = await asTenant("none", () => tenantPool().query<{ confined: boolean }>({ text })).catch(
    unreachable("DATABASE_URL"),
  );
  if (!rows[0]?.confined)
    throw new StartError("Row-level security does not bind the tenant role of DATABASE_URL.");
}

export async function disconnect(): Promise<void> {
  await Promise.all([pool().end(), tenantPool().end()]);
}
