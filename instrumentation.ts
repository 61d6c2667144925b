/** Next calls this once, as the server starts. With no collector named, no part of OpenTelemetry's SDK is loaded. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME !== "nodejs") return;
  const { OTEL_EXPORTER_OTLP_ENDPOINT: base, OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: exact } = process.env;
  if (base?.trim() || exact?.trim()) (await import("./server/observe/traces")).startTraces();
}
