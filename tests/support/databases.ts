import { randomBytes } from "node:crypto";
import { connect } from "@/server/db/pool";
import { settingNames } from "@/server/settings";

export async function runSql(connectionString: string, sql: string, values?: unknown[]) {
  const client = await connect({ connectionString });
  return (await client.query(sql, values).finally(() => client.end())).rows;
}

/** A new database on the same server: empty, or a copy of `template`. */
export async function createDatabase(serverUrl: string, template = "template0") {
  const name = `scopekit_test_${randomBytes(6).toString("hex")}`;
  await runSql(serverUrl, `CREATE DATABASE ${name} TEMPLATE ${template} ENCODING 'UTF8'`);
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  return { name, url, drop: () => runSql(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`) };
}

export const testSettings = {
  ...Object.fromEntries(settingNames.map((name) => [name, ""])),
  APP_URL: "http://localhost:3000",
  AUTH_SECRET: "a-secret-that-only-the-tests-ever-use",
  MAIL_URL: "file:unused",
  LOG_LEVEL: "silent",
  RATE_LIMITS: "off",
};
