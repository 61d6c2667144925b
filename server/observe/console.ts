import { format, types } from "node:util";
import { log } from "../log";

/** Next prints what a page throws over many lines, with a query's arguments. This makes it one line of the log. */
export function logConsoleErrors(): void {
  for (const level of ["warn", "error"] as const) {
    console[level] = (...parts: unknown[]): void => {
      const err = parts.find(types.isNativeError);
      const text = format(...parts.filter((part) => part !== err)).replace(/^\s*⨯\s*/, "");
      log()[level](
        { err, reference: (err as { digest?: string } | undefined)?.digest },
        text || "a request failed",
      );
    };
  }
}
