// Runs only as part of a build, in the build's folder: see scripts/standalone/entry.ts.
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { appName } from "@/lib/app";
import { log, logRefusalToStart } from "@/server/log";
import { outboxFolder } from "@/server/mail/outbox";
import { settings } from "@/server/settings";
import { StartError } from "@/server/start-error";
import { isInside, preloadFile, webFile } from "../standalone/layout";
import { jsonOutput, logWarningsAndCrashes } from "../support/json-output";
import { serve } from "../support/serve";

export async function main(): Promise<number> {
  // First, because the log needs valid settings: a bad one is reported as plain text.
  const { DATABASE_URL, DATA_DIR, MAIL_URL } = settings();
  logWarningsAndCrashes();
  // Optimizing Prisma's WebAssembly would cost this process some 70 MB, for the few queries that jobs make.
  setFlagsFromString("--liftoff-only");

  // For the web server: glibc would keep freed memory in a pool for each thread.
  process.env.MALLOC_ARENA_MAX ??= "2";

  const folders = { DATA_DIR: DATABASE_URL ? undefined : DATA_DIR, MAIL_URL: outboxFolder(MAIL_URL) };
  for (const [setting, folder] of Object.entries(folders)) {
    if (folder && isInside(process.cwd(), folder))
      log().warn(`${setting} is inside the build's folder, so replacing the build would delete ${folder}.`);
  }
  try {
    return await serve({
      defaultHost: "0.0.0.0",
      web: () => ({
        nodeFlags: ["--import", `./${preloadFile}`],
        script: path.resolve(webFile),
      }),
      output: jsonOutput,
      announce: (url) => log().info({ dataDir: folders.DATA_DIR }, `${appName} is running at ${url}`),
    });
  } catch (err) {
    if (err instanceof StartError) logRefusalToStart(err.message);
    else log().fatal({ err }, "could not start");
    return 1;
  }
}
