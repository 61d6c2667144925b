import { log } from "@/server/log";
import type { Output } from "./web-server";

function isJsonObject(line: string): boolean {
  if (!line.startsWith("{")) return false;
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

const printAs = (level: keyof Output) => (line: string) => {
  if (isJsonObject(line)) process.stdout.write(`${line}\n`);
  else if (line.trim()) log()[level](line);
};

/** One JSON object a line, whoever wrote the line. */
export const jsonOutput: Output = { info: printAs("info"), error: printAs("error") };

/** Node would print these itself, as text. */
export function logWarningsAndCrashes(): void {
  process.removeAllListeners("warning").on("warning", (err) => log().warn({ err }, err.message));
  process.on("uncaughtException", (err) => {
    log().fatal({ err }, "the launcher crashed");
    process.exit(1);
  });
}
