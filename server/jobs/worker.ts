import { EventEmitter } from "node:events";
import {
  run,
  runOnce,
  type Job,
  type RunnerOptions,
  type TaskList,
  type WorkerEvents,
} from "graphile-worker";
import pg from "pg";
import { failureOf } from "../db/failure";
import { directConfig, survivingDisconnects } from "../db/pool";
import { log } from "../log";
import { jobLogger } from "./logger";
import { repeat } from "./repeat";
import { keepRescuing } from "./rescue";
import { resumeMail } from "./resume-mail";
import { crontab, tasks } from "./tasks";

function options(pgPool: pg.Pool): RunnerOptions {
  return { pgPool, taskList: tasks as TaskList, logger: jobLogger, noHandleSignals: true };
}

const openPool = (): pg.Pool => survivingDisconnects(new pg.Pool({ ...directConfig(), max: 5 }));

/** graphile-worker does not await the statement that records a job's outcome, so its failure would end the process. */
function surviveLostOutcome(err: unknown): void {
  if (failureOf(err) !== "unavailable") throw err;
  log().warn({ err }, "could not record the outcome of a job, which will run again");
}

/** A job stays in it a little after its end, while its outcome is being recorded. */
function runningJobs(events: WorkerEvents): ReadonlySet<Job> {
  const running = new Set<Job>();
  events.on("job:start", ({ job }) => running.add(job));
  events.on("job:complete", ({ job }) => setTimeout(() => running.delete(job), 2_000).unref());
  return running;
}

/** graphile-worker keeps the result of its first statement for good, even a failure, and would then never take a job. */
function firstLook(events: WorkerEvents): Promise<{ error: unknown } | undefined> {
  return new Promise((resolve) => {
    events.once("worker:getJob:error", resolve);
    events.once("worker:getJob:empty", () => resolve(undefined));
    events.once("job:start", () => resolve(undefined));
  });
}

/** Returns the function that lets running jobs finish, and stops. */
export async function startWorker(): Promise<() => Promise<void>> {
  const pool = openPool();
  const events = new EventEmitter() as WorkerEvents;
  let stopRescuing: (() => Promise<void>) | undefined;
  const running = runningJobs(events);
  events.on("pool:create", ({ workerPool }) => (stopRescuing = keepRescuing(workerPool.id, running)));
  process.on("unhandledRejection", surviveLostOutcome);
  const looked = firstLook(events);
  const runner = await run({ ...options(pool), events, crontab, concurrency: 4 });
  const stopResuming = repeat("look for waiting mail", () => resumeMail(pool));
  async function stop(): Promise<void> {
    await Promise.all([runner.stop(), stopResuming()]);
    await stopRescuing?.();
    await pool.end();
    process.off("unhandledRejection", surviveLostOutcome);
  }
  const failure = await looked;
  if (!failure) return stop;
  await stop();
  throw failure.error;
}

/** Runs the jobs that are due, and returns. */
export async function runDueJobs(): Promise<void> {
  const pool = openPool();
  await runOnce(options(pool)).finally(() => pool.end());
}
