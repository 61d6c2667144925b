import { failureOf } from "./server/db/failure";

/** Next calls this once, as the server starts. With no collector named, no part of OpenTelemetry's SDK is loaded. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME !== "nodejs") return;
  if (process.env.NODE_ENV === "production") (await import("./server/observe/console")).logConsoleErrors();
  const { OTEL_EXPORTER_OTLP_ENDPOINT: base, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: exact } = process.env;
  if (base?.trim() || exact?.trim()) (await import("./server/observe/traces")).startTraces();
}

/** Next calls this with what a page or a route threw. See scripts/support/web/unavailable.mjs. */
export function onRequestError(error: unknown, { headers }: { headers: object }): void {
  const unavailable = Reflect.get(globalThis, Symbol.for("scopekit.unavailable")) as
    WeakSet<object> | undefined;
  const fromProcedure = (error as { code?: unknown } | null)?.code === "SERVICE_UNAVAILABLE";
  if (fromProcedure || failureOf(error) === "unavailable") unavailable?.add(headers);
}
