import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import path from "node:path";
import pg from "pg";
import { connect } from "@/server/db/pool";
import { migrationLock } from "@/server/db/prepare";
import { parseSettings } from "@/server/settings";
import { StartError } from "@/server/start-error";
import { startEmbedded } from "../postgres/embedded";
import { ensureDataDir, loadEnvFile } from "../support/environment";

type Work = (client: pg.ClientBase, url: string) => Promise<void>;

async function withClient(url: string, work: Work): Promise<void> {
  const client = await connect({ connectionString: url, connectionTimeoutMillis: 10_000 }).catch(
    ({ message, code }: NodeJS.ErrnoException) => {
      throw new StartError(`The database cannot be used: ${message || code}.`);
    },
  );
  try {
    await client.query("SELECT pg_advisory_lock($1)", [migrationLock]);
    await work(client, url);
  } catch (error) {
    throw error instanceof pg.DatabaseError
      ? new StartError(`The database refused, and no data was changed: ${error.message}.`)
      : error;
  } finally {
    await client.end();
  }
}

/**
 * Works on the database that the settings name, whether or not the app is running. Nothing migrates meanwhile.
 * Gives which database that was, in words.
 */
export async function withDatabase({ create }: { create: boolean }, work: Work): Promise<string> {
  loadEnvFile();
  // Whoever makes backups need not be given the secret or the mail server's password.
  const unneeded = { AUTH_SECRET: randomBytes(32).toString("hex"), MAIL_URL: "file:unused" };
  const { DATA_DIR, DATABASE_URL, DIRECT_DATABASE_URL } = parseSettings({ ...process.env, ...unneeded });
  if (DATABASE_URL) {
    const url = DIRECT_DATABASE_URL ?? DATABASE_URL;
    await withClient(url, work);
    const { database, host, port } = new pg.Client(url);
    return `the database ${database} at ${host}:${port}`;
  }

  if (!create && !existsSync(path.join(DATA_DIR, "postgres")))
    throw new StartError(
      `There is no database in ${DATA_DIR}: set DATA_DIR or DATABASE_URL as the app has it.`,
    );
  const database = await startEmbedded(ensureDataDir(DATA_DIR));
  await withClient(database.url, work).finally(() => database.stop());
  return `the embedded database in ${DATA_DIR}`;
}
