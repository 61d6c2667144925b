import type pg from "pg";
import { StartError } from "@/server/start-error";
import type { Entry, Values } from "./format";
import { listTables, ownRelations, type Table } from "./tables";

/** Rows arrive in no useful order, and what their triggers did is in the backup already. */
const suspensions = `
  SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', c.oid::regclass, conname) AS suspend,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', c.oid::regclass, conname, pg_get_constraintdef(k.oid)) AS resume
  FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid WHERE contype = 'f' AND conparentid = 0 AND ${ownRelations}
  UNION ALL
  SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', c.oid::regclass, tgname),
    format('ALTER TABLE %s ENABLE TRIGGER %I', c.oid::regclass, tgname)
  FROM pg_trigger JOIN pg_class c ON c.oid = tgrelid WHERE NOT tgisinternal AND tgenabled = 'O' AND ${ownRelations}`;

// Through the queue's public functions, so that a backup outlives its private tables.
const addJob = `SELECT graphile_worker.reschedule_jobs(
  ARRAY[(graphile_worker.add_job($1, $2, $3, $4, $5, $6, $7, $8)).id], attempts => $9)`;

/** Postgres takes 65,535 parameters a statement. */
const valuesPerInsert = 5_000;

async function insert(client: pg.ClientBase, { table, columns }: Table, rows: Values[]): Promise<void> {
  let count = 0;
  const tuples = rows.map((row) => `(${row.map(() => `$${++count}`).join(",")})`);
  await client.query(
    `INSERT INTO ${table} (${columns.join(",")}) OVERRIDING SYSTEM VALUE VALUES ${tuples.join(",")}`,
    rows.flat(),
  );
}

/** Names reach SQL only if the database has them. */
function matching(tables: Table[], { table, columns }: Table): Table {
  const found = tables.find((own) => own.table === table && own.columns.join() === columns.join());
  if (found) return found;
  throw new StartError(
    `The backup's table ${table} is not as its migrations make it, so nothing was restored.`,
  );
}

/** Replaces the rows of every table. The caller holds the transaction. */
export async function load(client: pg.ClientBase, entries: AsyncIterable<Entry>): Promise<void> {
  const tables = await listTables(client);
  const { rows: steps } = await client.query<{ suspend: string; resume: string }>(suspensions);
  for (const { suspend } of steps) await client.query(suspend);
  // A migration may have added rows, which the backup has too.
  await client.query(`TRUNCATE ${tables.map(({ table }) => table).join(", ")}`);

  let current: Table | undefined;
  const rows: Values[] = [];
  async function flush(): Promise<void> {
    if (current && rows.length > 0) await insert(client, current, rows.splice(0));
  }
  for await (const entry of entries) {
    if (Array.isArray(entry)) {
      if (rows.push(entry) * entry.length >= valuesPerInsert) await flush();
      continue;
    }
    await flush();
    if ("table" in entry) current = matching(tables, entry);
    else if ("sequence" in entry) await client.query("SELECT setval($1, $2)", [entry.sequence, entry.value]);
    else if ("job" in entry) await client.query(addJob, entry.job);
  }
  for (const { resume } of steps) await client.query(resume);
  await client.query(`ANALYZE ${tables.map(({ table }) => table).join(", ")}`);
}
