import { mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { StartError } from "@/server/start-error";
import { draftMigrations, nextMigrationFile, schemaFile } from "../postgres/draft-migration";
import { withTenantPolicies } from "../postgres/schema-diff";

/** Writes the migration for what has changed in schema.prisma. */
export async function main([name = ""]: string[]): Promise<number> {
  if (!/^[a-z][\w-]{0,80}$/i.test(name))
    throw new StartError("Name the migration, as in `npm run migration -- add-avatar`.");
  const [sql] = await draftMigrations(await readFile(schemaFile, "utf8"));
  if (!sql) throw new StartError(`The migrations already match ${schemaFile}, so there is nothing to write.`);

  const file = await nextMigrationFile(name);
  await mkdir(path.dirname(file));
  await writeFile(file, withTenantPolicies(sql));
  console.log(`Wrote ${file}. Read it; the next start applies it.`);
  return 0;
}
