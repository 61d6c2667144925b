import type { TRPCError } from "@trpc/server";
import { log, logSuccess, type CallLine } from "../log";
import type { CallSpan } from "../observe/tracing";
import { maskedMessage, presentError } from "./present-error";

const faults = new Set<string>(["INTERNAL_SERVER_ERROR", "SERVICE_UNAVAILABLE"]);
// The other refusals may repeat the caller's input.
const explained = new Set<string>(["FORBIDDEN", "NOT_FOUND", "TOO_MANY_REQUESTS", "PAYLOAD_TOO_LARGE"]);

/** Why a call failed, as the log has it. `error` is the one that the caller gets; its cause is what they are not told. */
export function logFailure(about: Omit<Partial<CallLine>, "outcome">, error: TRPCError): void {
  const line = { ...about, outcome: error.code };
  if (faults.has(error.code)) log().error({ ...line, err: error.cause ?? error }, "a procedure failed");
  else log().info({ ...line, reason: explained.has(error.code) ? error.message : undefined }, "refused");
}

/** What a stream throws after it has begun passes no middleware, so it is neither masked nor logged yet. */
export function logStreamFailure(requestId: string, procedure: string | undefined, error: TRPCError): void {
  if (error.code === "INTERNAL_SERVER_ERROR" && error.message !== maskedMessage(requestId))
    logFailure({ requestId, procedure }, presentError(error, requestId));
}

/** Writes a call's one line, and ends its span. */
export function recordCall(
  about: Pick<CallLine, "requestId" | "procedure" | "orgId" | "userId">,
  startedAt: number,
  span: CallSpan | undefined,
  error?: TRPCError,
): void {
  const line = {
    ...about,
    traceId: span?.traceId,
    duration: Math.round((performance.now() - startedAt) * 100) / 100,
    outcome: error?.code ?? "OK",
  };
  span?.end(line, faults.has(line.outcome));
  if (error) logFailure(line, error);
  else logSuccess(line);
}
