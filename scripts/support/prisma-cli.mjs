import { spawnSync } from "node:child_process";

/**
 * Runs a Prisma command that needs no schema engine, such as `generate` or `format`.
 * @param {string[]} args
 * @returns {import("node:child_process").SpawnSyncReturns<string>}
 */
export function prismaCli(...args) {
  // It tries to download the engine all the same, unless this names some executable.
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
  return spawnSync(process.execPath, ["node_modules/prisma/build/index.js", ...args], {
    env,
    encoding: "utf8",
  });
}
