import { mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { listMigrations, migrate, migrationsFolder } from "@/server/db/migrate";
import { connect } from "@/server/db/pool";
import { StartError } from "@/server/start-error";
import { startScratch } from "../postgres/embedded";
import { diffSchema, withTenantPolicies } from "../postgres/schema-diff";

/** The present time as Prisma writes it, or just after the newest migration if the clock is behind that. */
async function nextStamp(): Promise<number> {
  const newest = parseInt((await listMigrations(migrationsFolder)).at(-1) ?? "") || 0;
  return Math.max(Number(new Date().toISOString().replace(/\D/g, "").slice(0, 14)), newest + 1);
}

/** Writes the migration for what has changed in schema.prisma. It compares on a scratch database, and touches no other. */
export async function main([name = ""]: string[]): Promise<number> {
  if (!/^[a-z][\w-]{0,80}$/i.test(name))
    throw new StartError("Name the migration, as in `npm run migration -- add-avatar`.");
  const scratch = await startScratch();
  try {
    const client = await connect({ connectionString: scratch.url });
    await migrate(client).finally(() => client.end());
    const sql = await diffSchema(scratch.url, await readFile("prisma/schema.prisma", "utf8"));
    if (!sql)
      throw new StartError(
        "The migrations already match prisma/schema.prisma, so there is nothing to write.",
      );

    const file = path.join(
      migrationsFolder,
      `${await nextStamp()}_${name.replaceAll("-", "_")}`,
      "migration.sql",
    );
    await mkdir(path.dirname(file));
    await writeFile(file, withTenantPolicies(sql));
    console.log(`Wrote ${file}. Read it; the next start applies it.`);
    return 0;
  } finally {
    await scratch.stop();
  }
}
