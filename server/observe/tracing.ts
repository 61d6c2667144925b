import { singleton } from "../singleton";
import type { CallLine } from "../log";

export interface CallSpan {
  readonly traceId: string;
  end(line: CallLine, failed: boolean): void;
}

interface Tracing {
  inSpan?: <Result>(procedure: string, work: (span: CallSpan) => Promise<Result>) => Promise<Result>;
}

/** Empty until `startTraces` fills it, so that procedures import nothing of OpenTelemetry. */
export const tracing = singleton("tracing", (): Tracing => ({}));
