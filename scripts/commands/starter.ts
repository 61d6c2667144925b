import { node } from "../support/process";

/** Makes apps from this starter in a temporary folder, generates into them, and runs all of their tests. */
export async function main(args: string[]): Promise<number> {
  const config = "--config=tests/starter/vitest.config.ts";
  return (await node("node_modules/vitest/vitest.mjs", "run", config, "--reporter=verbose", ...args)) ? 0 : 1;
}
