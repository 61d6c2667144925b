import { EventEmitter } from "node:events";
import { run, runOnce, type RunnerOptions, type TaskList, type WorkerEvents } from "graphile-worker";
import pg from "pg";
import { directConfig, survivingDisconnects } from "../db/pool";
import { jobLogger } from "./logger";
import { keepRescuing } from "./rescue";
import { crontab, tasks } from "./tasks";

function options(pgPool: pg.Pool): RunnerOptions {
  return { pgPool, taskList: tasks as TaskList, logger: jobLogger, noHandleSignals: true };
}

const openPool = (): pg.Pool => survivingDisconnects(new pg.Pool({ ...directConfig(), max: 5 }));

/** Returns the function that lets running jobs finish, and stops. */
export async function startWorker(): Promise<() => Promise<void>> {
  const pool = openPool();
  const events = new EventEmitter() as WorkerEvents;
  let stopRescuing: (() => Promise<void>) | undefined;
  events.on("pool:create", ({ workerPool }) => (stopRescuing = keepRescuing(workerPool.id)));
  const runner = await run({ ...options(pool), events, crontab, concurrency: 4 });
  return async () => {
    await runner.stop();
    await stopRescuing?.();
    await pool.end();
  };
}

/** Runs the jobs that are due, and returns. */
export async function runDueJobs(): Promise<void> {
  const pool = openPool();
  await runOnce(options(pool)).finally(() => pool.end());
}
