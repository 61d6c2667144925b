import { failureOf } from "./server/db/failure";
import { singleton } from "./server/singleton";

/** Next calls this once, as the server starts. With no collector named, no part of OpenTelemetry's SDK is loaded. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME !== "nodejs") return;
  if (process.env.NODE_ENV === "production") (await import("./server/observe/console")).logConsoleErrors();
  const { OTEL_EXPORTER_OTLP_ENDPOINT: base, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: exact } = process.env;
  if (base?.trim() || exact?.trim()) (await import("./server/observe/traces")).startTraces();
}

/** Read by scripts/support/web/unavailable.mjs. */
const unavailable = singleton("unavailable", () => new WeakSet<object>());

/** Next calls this with what a page or a route threw. */
export function onRequestError(error: unknown, { headers }: { headers: object }): void {
  const fromProcedure = (error as { code?: unknown } | null)?.code === "SERVICE_UNAVAILABLE";
  if (fromProcedure || failureOf(error) === "unavailable") unavailable().add(headers);
}
