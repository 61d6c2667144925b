import { cp } from "node:fs/promises";
import { existsSync } from "node:fs";
import { migrationsFolder } from "@/server/db/migrate";
import { nextBin, node } from "../support/process";

export async function main(): Promise<number> {
  if (!(await node(nextBin, "build"))) return 1;
  // Next leaves these out of its standalone folder.
  for (const folder of [".next/static", "public", migrationsFolder].filter(existsSync)) {
    await cp(folder, `.next/standalone/${folder}`, { recursive: true });
  }
  return 0;
}
