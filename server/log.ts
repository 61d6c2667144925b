import pino from "pino";
import { settings } from "./settings";
import { singleton } from "./singleton";

// Only these parts of an error: the driver's other properties hold a row's values.
function serializeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return {
    type: error.name,
    message: error.message,
    code: (error as { code?: unknown }).code,
    stack: error.stack,
  };
}

export const log = singleton("log", () =>
  pino({ level: settings().LOG_LEVEL, serializers: { err: serializeError } }, process.stdout),
);
