import { runServerSuite } from "../support/server-suite";

/** Breaks each server in turn under a load of writes, and checks that nothing is lost or let through. */
export function main(args: string[]): Promise<number> {
  return runServerSuite({ config: "tests/faults/playwright.config.ts", minutes: 20 }, args);
}
