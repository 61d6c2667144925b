import pg from "pg";
import { expect, vi } from "vitest";
import { prisma, type Transaction } from "@/server/db/unrestricted";
import { log } from "@/server/log";
import { output } from "@/server/observe/output";

/** The SQL that reaches Postgres, on any connection, while `work` runs. */
export async function statementsDuring(work: () => PromiseLike<unknown>): Promise<string[]> {
  const spy = vi.spyOn(pg.Client.prototype, "query");
  try {
    await work();
    return spy.mock.calls.map(([query]) =>
      typeof query === "string" ? query : (query as { text: string }).text,
    );
  } finally {
    spy.mockRestore();
  }
}

/** The lines that the real logger writes while `work` runs. */
export async function logsDuring(work: () => PromiseLike<unknown>, level = "info") {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  log().level = level;
  try {
    await work();
    output().flush();
    return write.mock.calls
      .flatMap(([lines]) => String(lines).split("\n"))
      .filter((line) => line.startsWith('{"level"'))
      .map((line) => JSON.parse(line));
  } finally {
    output().flush();
    log().level = "silent";
    write.mockRestore();
  }
}

/** Starts `request` while `change` is uncommitted, and commits once the request is waiting for its lock. */
export async function whileWaitingFor<Result>(
  change: (tx: Transaction) => Promise<unknown>,
  request: () => Promise<Result>,
) {
  const waiters = () =>
    prisma()
      .$queryRaw`SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  const { waiting } = await prisma().$transaction(async (tx) => {
    await change(tx);
    const waiting = request();
    await expect.poll(waiters, { timeout: 20_000 }).toHaveLength(1);
    return { waiting };
  });
  return waiting;
}
