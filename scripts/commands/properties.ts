import { main as test } from "./test";

/** The property tests at length: `npm run test:properties -- [runs] [seed]`. */
export function main([runs = "100000", seed = "1"]: string[]): Promise<number> {
  Object.assign(process.env, { PROPERTY_RUNS: runs, PROPERTY_SEED: seed });
  return test(["vitest", "agreement"]);
}
