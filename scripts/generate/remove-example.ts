import { StartError } from "@/server/start-error";
import { schemaFile } from "../postgres/draft-migration";
import { withoutExample } from "./example-markers";
import { exampleFunctions, examplePaths, exampleResources } from "./example-parts";
import { danglingTypes, importsOfExample, isExamplePath } from "./example-uses";
import type { Plan } from "./plan";
import { listTextFiles } from "./project-files";
import { planSchemaChange } from "./schema-change";

/** Next's lists of routes. They import every page, so the type check would fail on the deleted ones. */
const routeTypes = [".next/types", ".next/dev/types"];

const advice = `Posts and the blog are gone. The next start runs the new migration, which drops their tables with all
that is in them, and takes their scopes out of every role and key. The audit log keeps its entries.

Next:
  npm test                                           finds any code of yours that still names a post
  npm run generate -- resource invoice title:string  adds a resource of your own`;

function completeMigration(drops: string): string {
  const isExample = (scope: string): string =>
    `split_part(${scope}, ':', 2) IN (${exampleResources.map((name) => `'${name}'`).join(", ")})`;
  return `${[
    drops.trimEnd(),
    ...exampleFunctions.map((name) => `DROP FUNCTION IF EXISTS ${name} CASCADE;`),
    `-- A later resource of the same name must not find old holders, limits or counts.
DELETE FROM "Scope" WHERE ${isExample("name")};
DELETE FROM "Usage" WHERE ${isExample('"scopeName"')};
UPDATE "ApiKey" SET scopes = ARRAY(SELECT scope FROM unnest(scopes) scope WHERE NOT ${isExample("scope")});`,
  ].join("\n\n")}\n`;
}

/** Fills the plan, and gives what to tell the developer once it is carried out. */
export async function planRemoval(plan: Plan): Promise<string> {
  const schema = await plan.read(schemaFile);
  const remainingSchema = withoutExample(schemaFile, schema);
  // The paths do not tell: by now they may hold a developer's own resource called "post".
  if (remainingSchema === schema)
    throw new StartError(`There is nothing to remove: ${schemaFile} has no lines marked as the example's.`);

  const uses = danglingTypes(schema, remainingSchema).map((name) => `${schemaFile} refers to ${name}`);
  for (const file of await listTextFiles()) {
    if (file === schemaFile || isExamplePath(file)) continue;
    const text = await plan.read(file);
    const remaining = withoutExample(file, text);
    uses.push(...importsOfExample(file, remaining).map((source) => `${file} imports ${source}`));
    if (remaining === text) continue;
    await plan
      .change(file, () => remaining)
      .catch((error: Error) => {
        throw new StartError(`${file} does not parse without its marked lines: ${error.message}`);
      });
  }
  if (uses.length > 0) {
    throw new StartError(
      `Nothing was removed, because the example is still in use:\n\n  ${uses.join("\n  ")}\n\nTake these uses out, or move what they need out of the example, and run this again.`,
    );
  }

  await planSchemaChange(plan, {
    name: "remove-example",
    edit: () => remainingSchema,
    complete: completeMigration,
  });
  for (const file of [...examplePaths, ...routeTypes]) plan.delete(file);
  return advice;
}
