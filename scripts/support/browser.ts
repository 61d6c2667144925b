import { existsSync } from "node:fs";
import path from "node:path";
import { chromium } from "@playwright/test";
import { StartError } from "@/server/start-error";
import { installFromDebian } from "./apt";
import { run } from "./process";

export const playwrightBin = "node_modules/@playwright/test/cli.js";

function findChromium(): string | undefined {
  // The shell has no windows, and costs a sixth less.
  const names = [
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
  ];
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return [...onPath, chromium.executablePath()].find(existsSync);
}

async function installDebianChromium(): Promise<void> {
  for (const name of ["chromium-headless-shell", "chromium"])
    if (await installFromDebian([name, "fonts-liberation"])) return;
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
    if (!downloaded) await installDebianChromium();
    else if (process.getuid?.() === 0)
      await run(process.execPath, [playwrightBin, "install-deps", "chromium"]);
  }
  const found = chosen || findChromium();
  if (found) return found;
  throw new StartError(
    "The browser tests need Chromium: install it (on Debian, `sudo apt-get install chromium`), or set CHROMIUM_PATH.",
  );
}
