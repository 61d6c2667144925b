import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { main as backup } from "@/scripts/commands/backup";
import { main as restore } from "@/scripts/commands/restore";
import { prepareDatabase } from "@/server/db/prepare";
import { createDatabase, runSql } from "../support/databases";
import { scenario } from "../support/scenario";

const source = process.env.DATABASE_URL!;

function newFile(content?: Uint8Array | string) {
  const folder = mkdtempSync(path.join(tmpdir(), "scopekit-backup-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(path.join(folder, "file"), content);
  return path.join(folder, "file");
}

function on(url: string, command: typeof backup, file: string) {
  vi.spyOn(console, "log").mockReturnValue();
  vi.stubEnv("DATABASE_URL", url);
  return command([file]).then(() => file);
}

async function emptyDatabase() {
  const database = await createDatabase(inject("server"));
  onTestFinished(async () => void (await database.drop()));
  return database.url;
}

const tablesOf = (url: string) =>
  runSql(
    url,
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename !~ '^_prisma' ORDER BY 1",
  );

async function contentsOf(url: string) {
  const queries = [
    ...(await tablesOf(url)).map(({ tablename }) => `SELECT to_jsonb(t) FROM "${tablename}" t`),
    "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace",
    "SELECT tgname || tgrelid::regclass, tgenabled FROM pg_trigger WHERE NOT tgisinternal",
    `SELECT task_identifier, payload::text, queue_name, j.run_at, j.attempts, j.max_attempts, j.key, j.priority, j.flags
     FROM graphile_worker.jobs j JOIN graphile_worker._private_jobs USING (id)`,
  ];
  const all = queries.map((query) => `ARRAY(SELECT q::text FROM (${query}) q ORDER BY 1)`);
  return runSql(url, `SELECT json_build_array(${all.join(", ")})`);
}

/** Written out, so that it stays what the first release wrote. */
const firstFormat = (more: object[] = [], header = {}) =>
  gzipSync(
    [
      {
        format: "scopekit-backup",
        version: 1,
        createdAt: "2026-12-19T00:00:00.000Z",
        migrations: ["20261218000000_init", "20261218000100_tenant_boundary"],
        ...header,
      },
      { table: '"Organization"', columns: ['"accessVersion"', '"createdAt"', "id", "name", "slug"] },
      ["0b9f6f0e-3f0c-4a52-9d0e-5d4f0b6f8a11", "2026-12-18 10:00:00+00", "org-1", "Acme", "acme"],
      { job: ["delete-expired", "{}", null, "2026-12-19 00:00:00+00", "25", null, "0", null, "0"] },
      ...more,
      { end: true, lines: 4 + more.length },
    ]
      .map((line) => `${JSON.stringify(line)}\n`)
      .join(""),
  );

scenario("a restored database has every row, constraint, trigger and queued job", async ({ as, acme }) => {
  await as("owner").team.create({ orgId: acme.id, name: "Ünï \\N '\"🎉\u2028" });
  await as("owner").apiKey.create({ orgId: acme.id, name: "Key", scopes: ["read:member", "read:role"] });
  await runSql(
    source,
    `INSERT INTO "RateLimit" SELECT E'line\\n' || n, n, 9007199254740993 FROM generate_series(1, 4000) n;
     SELECT graphile_worker.reschedule_jobs(ARRAY[(graphile_worker.add_job(
       'mail-link', '{"id": "a"}', 'queue', now() + '1 day', 7, 'key', 3, '{flag}')).id], attempts => 2)`,
  );
  const file = await on(source, backup, newFile());
  expect(console.log).toHaveBeenLastCalledWith(
    expect.stringContaining(`database ${new URL(source).pathname.slice(1)} at`),
  );
  const target = await emptyDatabase();
  await on(target, restore, file);
  expect(await contentsOf(target)).toEqual(await contentsOf(source));
  expect(statSync(file).mode & 0o077).toBe(0);
});

scenario("a restore never replaces data, nor a backup a file", async ({ as, acme }) => {
  const file = await on(source, backup, newFile());
  await as("owner").team.create({ orgId: acme.id, name: "Made since" });
  const [before, bytes] = [await contentsOf(source), readFileSync(file)];
  await expect(on(source, restore, file)).rejects.toThrow("a restore never replaces data");
  await expect(on(source, backup, file)).rejects.toThrow("exists already");
  expect(await contentsOf(source)).toEqual(before);
  expect(readFileSync(file)).toEqual(bytes);
});

test("a restore that fails leaves no row, and an old backup then restores and migrates", async () => {
  const target = await emptyDatabase();
  const organizations = () => runSql(target, 'SELECT * FROM "Organization"');
  const misfit = newFile(firstFormat([{ table: '"Unknown"', columns: ["id"] }]));
  await expect(on(target, restore, misfit)).rejects.toThrow(
    'table "Unknown" is not as its migrations make it',
  );
  expect(await organizations()).toEqual([]);

  await on(target, restore, newFile(firstFormat()));
  await prepareDatabase({ connectionString: target });
  expect(await organizations()).toMatchObject([{ name: "Acme", requireSecondFactor: false }]);
  expect(await runSql(target, "SELECT FROM graphile_worker.jobs")).toHaveLength(1);
});

test("a damaged or foreign file is refused before the database is touched", async () => {
  const whole = readFileSync(await on(source, backup, newFile()));
  const flipped = Buffer.from(whole);
  flipped[whole.length - 6]! ^= 1;
  const text = gunzipSync(whole).toString();
  const target = await emptyDatabase();
  const cases: [Uint8Array | string | undefined, string][] = [
    [whole.subarray(0, whole.length / 2), "cut short or damaged"],
    [whole.subarray(0, -1), "cut short or damaged"],
    [flipped, "cut short or damaged"],
    [gzipSync(text.replace(/\{"end".*\n/, "")), "cut short or damaged"],
    [gzipSync(text.replace(/^\[.*\n/m, "")), "cut short or damaged"],
    [gzipSync(Buffer.from(text.replace(/^\["/m, '["é'), "latin1")), "cut short or damaged"],
    [text, "gzip it again"],
    ["", "cut short or damaged"],
    ["PGDMP", "not a file that the backup command wrote"],
    [gzipSync("CREATE TABLE a ();\n"), "not a file that the backup command wrote"],
    [firstFormat([], { version: 2 }), "backup format 2"],
    [firstFormat([], { migrations: ["29990101000000_later"] }), "lacks the migration 29990101000000_later"],
    [undefined, "cannot be read (ENOENT)"],
  ];
  for (const [content, reason] of cases)
    await expect(on(target, restore, newFile(content))).rejects.toThrow(reason);
  expect(await tablesOf(target)).toEqual([]);
});

test("a backup of the wrong place fails, and leaves nothing", async () => {
  const [file, dataDir] = [newFile(), newFile()];
  await expect(on(await emptyDatabase(), backup, file)).rejects.toThrow("nothing to back up");
  vi.stubEnv("DATA_DIR", dataDir);
  await expect(on("", backup, file)).rejects.toThrow("There is no database in");
  expect([file, dataDir].filter(existsSync)).toEqual([]);
});
