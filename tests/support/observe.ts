import pg from "pg";
import { vi } from "vitest";
import { log } from "@/server/log";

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
export async function logsDuring(work: () => PromiseLike<unknown>) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  log().level = "info";
  try {
    await work();
    return write.mock.calls
      .map(([line]) => String(line))
      .filter((line) => line.startsWith('{"level"'))
      .map((line) => JSON.parse(line));
  } finally {
    log().level = "silent";
    write.mockRestore();
  }
}
