import { ensureChromium } from "../support/browser";
import { runServerSuite } from "../support/server-suite";

/** Runs the browser suite, and checks that instances agree, on two of them behind nginx and PgBouncer. */
export function main(args: string[]): Promise<number> {
  const prepare = async (): Promise<string> => (process.env.CHROMIUM_PATH = await ensureChromium());
  return runServerSuite({ config: "tests/cluster/playwright.config.ts", minutes: 30, prepare }, args);
}
