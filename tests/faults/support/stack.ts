import pg from "pg";
import { startPair } from "../../cluster/support/pair";
import { startPgBouncer } from "../../cluster/support/pgbouncer";
import { startPostgres } from "../../cluster/support/postgres";
import { startRelay } from "../../support/relay";
import { startMailServer } from "./mail-server";

/** Instance `a` goes through PgBouncer and `b` does not, so that each fault is met in both ways. */
export async function startStack() {
  const [postgres, mail] = [await startPostgres(), await startMailServer()];
  const network = await startRelay(postgres.port);
  const pooler = await startPgBouncer(network.port, postgres.password);
  const [pooled, direct] = [postgres.urlAt(pooler.port), postgres.urlAt(network.port)];
  const pair = await startPair(
    { MAIL_URL: mail.url, DATABASE_URL: pooled, DIRECT_DATABASE_URL: direct },
    { MAIL_URL: mail.url, DATABASE_URL: direct },
  );
  const db = new pg.Pool({ connectionString: postgres.url }).on("error", () => undefined);
  async function stop() {
    await pair.stop();
    await Promise.all([pooler.stop(), postgres.stop(), mail.stop(), db.end()]);
    network.close();
  }
  return { ...pair, postgres, pooler: { ...pooler, url: pooled }, network, mail, db, stop };
}

export type Stack = Awaited<ReturnType<typeof startStack>>;
