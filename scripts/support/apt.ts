import { existsSync } from "node:fs";
import { run } from "./process";

export const canUseApt = (): boolean => process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");

/** Does nothing except as root, on Debian or its kin. Resolves to whether the packages were installed. */
export async function installFromDebian(packages: string[]): Promise<boolean> {
  if (!canUseApt()) return false;
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" }, timeout: 300_000 };
  const apt = (...args: string[]): Promise<boolean> =>
    run("apt-get", ["-qq", "-o", "Acquire::Retries=3", ...args], {
      ...options,
      stdio: ["ignore", "ignore", "inherit"],
    });
  await apt("update");
  return apt("install", "-y", "--no-install-recommends", ...packages);
}
