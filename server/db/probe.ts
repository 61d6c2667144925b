import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

export type Finding =
  /** Whether some statement of this login has taken a while: at work, or waiting for a lock. */
  | { answered: true; working: boolean; blocked: boolean }
  /** A pooler lets a client in even when it has no database for it. */
  | { answered: false; admitted: boolean };

const slowStatements = `
  SELECT count(*) FILTER (WHERE wait_event_type IS DISTINCT FROM 'Lock') > 0 AS working,
    count(*) FILTER (WHERE wait_event_type = 'Lock') > 0 AS blocked
  FROM pg_stat_activity
  WHERE usename = session_user AND datname = current_database() AND pid <> pg_backend_pid()
    AND state NOT LIKE 'idle%' AND coalesce(query_start < now() - interval '0.5 seconds', true)`;

/** Two seconds in short steps, so that time in which this process was itself held up hardly counts. */
async function losePatience(signal: AbortSignal): Promise<never> {
  for (let step = 0; step < 20; step++) await sleep(100, undefined, { signal });
  throw new Error("No answer.");
}

/** Asks over a new connection whether the database is there, and what it is doing. */
export async function probe(connectionString: string | undefined): Promise<Finding> {
  const client = new pg.Client({ connectionString }).on("error", () => undefined);
  const over = new AbortController();
  let admitted = false;
  async function ask(): Promise<Finding> {
    await client.connect();
    admitted = true;
    const { rows } = await client.query<{ working: boolean; blocked: boolean }>(slowStatements);
    void client.end();
    return { answered: true, working: true, blocked: true, ...rows[0] };
  }
  try {
    return await Promise.race([ask(), losePatience(over.signal)]);
  } catch (error) {
    client.connection.stream.destroy();
    if (!(error instanceof pg.DatabaseError)) return { answered: false, admitted };
    // 08P01 is how PgBouncer refuses. Any other refusal, such as "too many clients", comes from a living Postgres.
    return error.code === "08P01"
      ? { answered: false, admitted: true }
      : { answered: true, working: true, blocked: true };
  } finally {
    over.abort();
  }
}
