import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { StartError } from "@/server/start-error";
import { canUseApt, installFromDebian } from "./apt";
import { run } from "./process";

const packageOf = { nginx: "nginx", pgbouncer: "pgbouncer", postgres: "postgresql", initdb: "postgresql" };
export type Program = keyof typeof packageOf;

/** Debian keeps servers off an ordinary user's PATH. */
export function findProgram(name: Program): string | undefined {
  const versions = existsSync("/usr/lib/postgresql")
    ? readdirSync("/usr/lib/postgresql").sort().reverse()
    : [];
  return [
    ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`),
    ...(process.env.PATH ?? "").split(path.delimiter),
    "/usr/sbin",
  ]
    .map((folder) => path.join(folder, name))
    .find(existsSync);
}

function missingPackages(): string[] {
  const programs = Object.keys(packageOf) as Program[];
  return [...new Set(programs.filter((name) => !findProgram(name)).map((name) => packageOf[name]))];
}

async function install(packages: string[]): Promise<void> {
  // Debian starts a server as it installs it, unless this script forbids that.
  const policy = "/usr/sbin/policy-rc.d";
  const ownPolicy = !existsSync(policy);
  if (ownPolicy) writeFileSync(policy, "#!/bin/sh\nexit 101\n", { mode: 0o755 });
  try {
    await installFromDebian(packages);
  } finally {
    if (ownPolicy) rmSync(policy);
  }
  // Nor should they start with the machine.
  if (existsSync("/bin/systemctl")) await run("systemctl", ["disable", "--quiet", ...packages]);
}

export async function ensureServers(): Promise<void> {
  if (missingPackages().length > 0 && canUseApt()) await install(missingPackages());
  const missing = missingPackages().join(" ");
  if (missing) throw new StartError(`Some servers are missing. On Debian: sudo apt-get install ${missing}`);
}
