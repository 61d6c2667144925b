import { existsSync } from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { StartError } from "@/server/start-error";
import { run } from "./process";

export const playwrightBin = "node_modules/@playwright/test/cli.js";

function findChromium(): string | undefined {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)));
  return [...onPath, chromium.executablePath()].find(existsSync);
}

async function installFromDebian(): Promise<void> {
  if (process.getuid?.() !== 0) return;
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  await run("apt-get", ["update", "-qq"], options);
  await run(
    "apt-get",
    ["install", "-y", "-qq", "--no-install-recommends", "chromium", "fonts-liberation"],
    options,
  );
}

/** The path of a Chromium: from CHROMIUM_PATH, from PATH, or newly installed. */
export async function ensureChromium(): Promise<string> {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !existsSync(chosen))
    throw new StartError(`CHROMIUM_PATH names ${chosen}, which does not exist.`);
  if (!chosen && !findChromium()) {
    console.log("No Chromium was found, so one is being installed for the browser tests...");
    const downloaded = await run(process.execPath, [playwrightBin, "install", "--no-shell", "chromium"], {
      timeout: 180_000,
    });
    if (!downloaded) await installFromDebian();
    else if (process.getuid?.() === 0)
      await run(process.execPath, [playwrightBin, "install-deps", "chromium"]);
  }
  const found = chosen || findChromium();
  if (found) return found;
  throw new StartError(
    "The browser tests need Chromium: install it (on Debian, `sudo apt-get install chromium`), or set CHROMIUM_PATH.",
  );
}
