import type pg from "pg";
import { mailServerAnswers, mailServerAway } from "../mail/send";

/**
 * The pauses between a job's attempts grow to hours, so mail would wait long after its server is back.
 * The last attempts keep their pauses, or a server that greets and then hangs up would use up all in a minute.
 */
const waiting = `
  FROM graphile_worker.jobs
  WHERE starts_with(last_error, $1) AND locked_at IS NULL AND run_at > now() AND attempts < max_attempts - 5`;

export async function resumeMail(pool: pg.Pool): Promise<void> {
  const { rowCount } = await pool.query(`SELECT ${waiting} LIMIT 1`, [mailServerAway]);
  if (!rowCount || !(await mailServerAnswers())) return;
  await pool.query(
    `SELECT FROM graphile_worker.reschedule_jobs(ARRAY(SELECT id ${waiting}), run_at := now())`,
    [mailServerAway],
  );
}
