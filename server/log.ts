import pino from "pino";
import { output } from "./observe/output";
import { scrub, scrubJson } from "./observe/scrub";
import { settings } from "./settings";
import { singleton } from "./singleton";

// Only these parts of an error: the driver's other properties hold a row's values.
function serializeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack } = error;
  return {
    type: name,
    // Prisma prints the query's arguments first, and says last what was wrong.
    message: name.startsWith("PrismaClient") ? message.trim().split("\n").at(-1) : message,
    code: (error as { code?: unknown }).code,
    stack: stack
      ?.replace(message, "")
      .match(/^ +at .*/gm)
      ?.join("\n"),
  };
}

function writeScrubbed(line: string): void {
  output().add(`${scrubJson(line)}\n`);
  output().flush();
}

/** Whatever it is given is scrubbed, and written at once. */
export const log = singleton("log", () =>
  pino({ level: settings().LOG_LEVEL, serializers: { err: serializeError } }, { write: writeScrubbed }),
);

export interface CallLine {
  requestId: string;
  procedure: string;
  orgId?: string;
  userId?: string;
  traceId?: string;
  /** In milliseconds. */
  duration: number;
  /** "OK", or tRPC's code for the error. */
  outcome: string;
}

const unscrubbed = singleton("unscrubbedLog", () => pino({}, { write: (line) => output().add(line) }));

/** The line of a call that succeeded. It holds no text of the caller's, so it skips the cost of scrubbing. */
export function logSuccess(line: CallLine): void {
  if (log().isLevelEnabled("info")) unscrubbed().info(line, "called");
}

/** Why the app does not start. What it quotes is kept: names of tables and roles, and SQL to run. */
export function logRefusalToStart(reason: string): void {
  unscrubbed().fatal(scrub(reason, { keepQuoted: true }));
  output().flush();
}
