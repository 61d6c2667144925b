import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { StartError } from "@/server/start-error";
import { draftMigrations, nextMigrationFile, schemaFile } from "../postgres/draft-migration";
import { prismaCli } from "../support/prisma-cli.mjs";
import type { Plan } from "./plan";

interface SchemaChange {
  /** Of the migration. */
  name: string;
  edit: (schema: string) => string;
  /** Adds what Prisma does not know of to the SQL that it drafts. */
  complete: (sql: string) => string;
}

/** Prisma's formatter, which works only on files. */
async function formatSchema(schema: string): Promise<string> {
  const folder = await mkdtemp(path.join(tmpdir(), "scopekit-schema-"));
  try {
    const file = path.join(folder, "schema.prisma");
    await writeFile(file, schema);
    const { status, stderr } = prismaCli("format", "--schema", file);
    if (status !== 0)
      throw new StartError(`${stderr}\nPrisma does not accept the schema that this would make.`);
    return await readFile(file, "utf8");
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Plans an edit of the Prisma schema, and the migration that goes with it. */
export async function planSchemaChange(plan: Plan, { name, edit, complete }: SchemaChange): Promise<void> {
  const before = await plan.read(schemaFile);
  const after = await formatSchema(edit(before));
  await plan.change(schemaFile, () => after);
  const [pending, sql = ""] = await draftMigrations(before, after);
  if (pending)
    throw new StartError(
      `${schemaFile} has changes with no migration: run \`npm run migration -- <name>\` first.`,
    );
  await plan.create(await nextMigrationFile(name), complete(sql));
}
