import { StartError } from "@/server/start-error";
import { draftMigrations, nextMigrationFile, schemaFile } from "../postgres/draft-migration";
import type { Plan } from "./plan";

interface SchemaChange {
  /** Of the migration. */
  name: string;
  edit: (schema: string) => string;
  /** Adds what Prisma does not know of to the SQL that it drafts. */
  complete: (sql: string) => string;
}

/** Plans an edit of the Prisma schema, and the migration that goes with it. */
export async function planSchemaChange(plan: Plan, { name, edit, complete }: SchemaChange): Promise<void> {
  const before = await plan.read(schemaFile);
  await plan.change(schemaFile, edit);
  const [pending, sql = ""] = await draftMigrations(before, await plan.read(schemaFile));
  if (pending)
    throw new StartError(
      `${schemaFile} has changes with no migration: run \`npm run migration -- <name>\` first.`,
    );
  await plan.create(await nextMigrationFile(name), complete(sql));
}
