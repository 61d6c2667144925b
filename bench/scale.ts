// The production server on a large database, against the same on one of a tenth the size.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { startScratch } from "@/scripts/postgres/embedded";
import { prepareDatabase } from "@/server/db/prepare";
import { pool } from "@/server/db/unrestricted";
import { idsOf, type Page } from "./support/client";
import { cookieOf, each, fill, orgIdOf, readablePosts, userIdOf } from "./support/data";
import { latency, report, target, verdict } from "./support/measure";
import { startServer, type Server } from "./support/production";

const callers = 250;

const calls: Record<string, [procedure: string, input: object, check: (page: Page, org: number) => void]> = {
  "A list": [
    "post.list",
    { limit: 20 },
    (page, org) => assert.deepEqual(idsOf(page), readablePosts(org, 1).slice(0, 20)),
  ],
  "A search": [
    "post.list",
    { search: "post 4" },
    (page, org) => assert.deepEqual(idsOf(page), readablePosts(org, 1, /Post 4/)),
  ],
  Members: [
    "member.list",
    {},
    ({ items }, org) => assert.deepEqual([items.length, items[0]?.userId], [each.members, userIdOf(org, 0)]),
  ],
  "The audit log": [
    "audit.list",
    { limit: 20 },
    ({ items }, org) =>
      assert.deepEqual([items.length, items[0]?.orgId, items[0]?.targetName], [20, orgIdOf(org), "Post 89"]),
  ],
};

/** How often each table of 10,000 rows or more has been read from end to end. */
async function sequentialScans(): Promise<Map<string, number>> {
  // An idle connection reports its counts within ten seconds.
  await sleep(11_000);
  const { rows } = await pool().query<{ relname: string; scans: number }>(
    "SELECT relname, seq_scan::int AS scans FROM pg_stat_user_tables JOIN pg_class c USING (relname) WHERE c.reltuples >= 10000",
  );
  return new Map(rows.map(({ relname, scans }) => [relname, scans]));
}

export async function run(largeUrl: string): Promise<void> {
  const small = await startScratch();
  const servers: Server[] = [];
  try {
    await prepareDatabase({ connectionString: small.url });
    await Promise.all([fill(small.url, 1_000), fill(largeUrl, 10_000)]);
    for (const url of [small.url, largeUrl]) servers.push(await startServer(url));
    const before = await sequentialScans();

    for (const [title, [procedure, input, check]] of Object.entries(calls)) {
      const callOn = (server: Server | undefined, orgs: number) => {
        let turn = 0;
        return async (): Promise<void> => {
          const org = (turn++ % callers) * (orgs / callers);
          check(
            (await server?.api.query(procedure, cookieOf(userIdOf(org, 1)), {
              orgId: orgIdOf(org),
              ...input,
            })) as Page,
            org,
          );
        };
      };
      const contenders = { "a tenth": callOn(servers[0], 1_000), full: callOn(servers[1], 10_000) };
      for (let turn = 0; turn < callers; turn++)
        await Promise.all([contenders["a tenth"](), contenders.full()]);
      const rounds = await latency(contenders, { rounds: 11, seconds: 0.4 });
      report(`${title}, with 10,000 organizations, 100,000 users and 1,000,000 posts`, "ms", rounds);
      target(rounds, "full", "a tenth", "at most", 1.2);
    }
    const scanned = [...(await sequentialScans())].filter(
      ([table, scans]) => scans > (before.get(table) ?? 0),
    );
    assert(before.has("Post"));
    console.log(`\nThe ${before.size} tables of 10,000 rows or more`);
    verdict(
      `sequential scans: ${scanned.map(([table]) => table).join(", ") || "none"}`,
      scanned.length === 0,
    );
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
    await small.stop();
  }
}
