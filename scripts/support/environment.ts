import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { StartError } from "@/server/start-error";

/** As editors save it: with a byte-order mark, or as the UTF-16 that PowerShell writes. */
export function parseEnvFile(bytes: Uint8Array): NodeJS.Dict<string> {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  let text = "\0";
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Reported below.
  }
  if (text.includes("\0")) throw new StartError(".env is not UTF-8 text: save it as UTF-8.");
  return parseEnv(text.replace(/\r\n?/g, "\n"));
}

/** The real environment wins over the file. */
export function loadEnvFile(folder = "."): void {
  const file = path.join(folder, ".env");
  if (!existsSync(file)) return;
  for (const [name, value] of Object.entries(parseEnvFile(readFileSync(file)))) process.env[name] ??= value;
}

export function ensureDataDir(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, ".gitignore"), "*\n");
    return path.resolve(folder);
  } catch (error) {
    throw new StartError(
      `DATA_DIR must be a folder that this user can write to (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
}

/** Made on first use, and the same from then on. */
export function storedSecret(file: string): string {
  if (!existsSync(file)) writeFileSync(file, randomBytes(32).toString("hex"), { mode: 0o600 });
  return readFileSync(file, "utf8").trim();
}
