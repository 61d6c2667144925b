import type pg from "pg";
import { catalogue } from "@/lib/scopes";
import { builtInRoles } from "@/lib/scopes/built-in-roles";

/** A scope that left the catalogue leaves every role and key too, so that its name cannot come back with old holders. */
export async function syncCatalogue(client: pg.ClientBase): Promise<void> {
  const scopes = [...catalogue.rules.values()].map(({ scope, label, description }) => ({
    name: scope,
    label,
    description,
  }));
  await client.query(
    `WITH wanted AS (SELECT * FROM json_to_recordset($1) AS (name text, label text, description text)),
       gone AS (DELETE FROM "Scope" WHERE name NOT IN (SELECT name FROM wanted))
     INSERT INTO "Scope" (name, label, description) SELECT * FROM wanted
     ON CONFLICT (name) DO UPDATE SET label = excluded.label, description = excluded.description`,
    [JSON.stringify(scopes)],
  );
  await client.query(
    `UPDATE "ApiKey" SET scopes = ARRAY(SELECT name FROM "Scope" WHERE name = ANY(scopes)) WHERE NOT scopes <@ $1`,
    [[...catalogue.rules.keys()]],
  );
  await client.query(
    `INSERT INTO "Role" (id, "orgId", key, name, "builtIn")
     SELECT gen_random_uuid(), org.id, wanted.key, wanted.name, true
     FROM "Organization" org, json_to_recordset($1) AS wanted (key text, name text)
     ON CONFLICT ("orgId", key) DO NOTHING`,
    [JSON.stringify(builtInRoles)],
  );
}
