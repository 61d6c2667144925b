// graphile-worker leaves a killed worker's jobs locked for four hours. Here each living worker holds
// an advisory lock in its own name, which Postgres drops with its connection, and the others free
// the jobs of any name that nobody holds.
import type pg from "pg";
import { connect, directConfig } from "../db/pool";
import { log } from "../log";

/** Longer than a living worker takes to claim its name again after a lost connection. */
const graceSeconds = 10;
const sweepMilliseconds = 3_000;

export async function rescueJobs(client: pg.ClientBase, ownId: string): Promise<void> {
  await client.query(
    `SELECT graphile_worker.force_unlock_workers(array_agg(locked_by))
     FROM (
       SELECT locked_by FROM graphile_worker.jobs WHERE locked_by <> $1
       GROUP BY locked_by HAVING max(locked_at) < now() - make_interval(secs => $2)
     ) workers
     WHERE pg_try_advisory_xact_lock(hashtextextended(locked_by, 0))`,
    [ownId, graceSeconds],
  );
}

export async function claimName(client: pg.ClientBase, id: string): Promise<void> {
  await client.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [id]);
}

/** Returns the function that stops it. */
export function keepRescuing(ownId: string): () => Promise<void> {
  let client: pg.Client | undefined;
  async function sweep(): Promise<void> {
    try {
      if (client) return await rescueJobs(client, ownId);
      client = await connect(directConfig());
      await claimName(client, ownId);
    } catch (err) {
      log().warn({ err }, "could not look for abandoned jobs");
      await client?.end();
      client = undefined;
    }
  }
  let sweeping = sweep();
  const timer = setInterval(() => void (sweeping = sweeping.then(sweep)), sweepMilliseconds);
  return async () => {
    clearInterval(timer);
    await sweeping;
    await client?.end();
  };
}
