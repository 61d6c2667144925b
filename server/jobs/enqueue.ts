import type { RawClient } from "../db/guarded/caller";
import type { tasks } from "./tasks";

type Tasks = typeof tasks;

/** Takes the transaction that causes the job, so that both are saved or neither. `ctx.db` will do. */
export async function enqueue<Name extends keyof Tasks>(
  tx: RawClient,
  name: Name,
  payload: Parameters<Tasks[Name]>[0],
): Promise<void> {
  await tx.$executeRaw`SELECT scopekit_enqueue(${name}, ${JSON.stringify(payload ?? {})}::json)`;
}

/** For jobs that come in thousands. They wait behind those of `enqueue`. */
export async function enqueueBulk<Name extends keyof Tasks>(
  tx: RawClient,
  name: Name,
  payloads: Parameters<Tasks[Name]>[0][],
): Promise<void> {
  await tx.$executeRaw`SELECT scopekit_enqueue_bulk(${name}, ${JSON.stringify(payloads)}::json)`;
}
