import { expect, test, vi } from "vitest";
import { register } from "@/instrumentation";

const traces = vi.hoisted(() => ({ loaded: false, startTraces: vi.fn() }));
vi.mock("@/server/observe/traces", () => Object.assign(traces, { loaded: true }));

test("the code for traces is loaded only once a collector is named", async () => {
  vi.stubEnv("NEXT_RUNTIME", "nodejs");
  await register();
  expect(traces.loaded).toBe(false);

  vi.stubEnv("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "http://127.0.0.1:4318/v1/traces");
  await register();
  expect(traces.startTraces).toHaveBeenCalledOnce();
});
