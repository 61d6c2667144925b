import { randomBytes } from "node:crypto";
import { disconnect, prepareDatabase } from "@/server/db/prepare";
import { startScratch } from "../postgres/embedded";

const benchmarks = [
  "tenant-list", // example
  "members",
];

/** Runs the benchmarks in bench/, or those that are named, on a scratch database. */
export async function main(names: string[]): Promise<number> {
  const database = await startScratch();
  Object.assign(process.env, {
    NODE_ENV: "production",
    DATABASE_URL: database.url,
    DIRECT_DATABASE_URL: "",
    AUTH_SECRET: randomBytes(32).toString("hex"),
    MAIL_URL: "file:unused",
  });
  try {
    await prepareDatabase({ connectionString: database.url });
    for (const name of names.length > 0 ? names : benchmarks) {
      const { run } = (await import(`../../bench/${name}.ts`)) as { run: () => Promise<void> };
      await run();
    }
    return 0;
  } finally {
    await disconnect();
    await database.stop();
  }
}
