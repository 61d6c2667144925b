import { randomUUID } from "node:crypto";
import { TRPCError, type AnyTRPCRouter } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { getHTTPStatusCodeFromError, type TRPCRequestInfo } from "@trpc/server/http";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import type { OrgSet } from "../auth/identity";
import { forbidden } from "../errors";
import { bodyLimitMessage, isForeign, withLimitedBody } from "../http";
import { createContext, orgsNamedIn } from "./context";
import type { Meta } from "./init";

async function orgsOfBatch({ calls }: TRPCRequestInfo): Promise<OrgSet> {
  if (calls.some(({ procedure }) => (procedure?._def.meta as Meta | undefined)?.access === "user"))
    return "all";
  const inputs = await Promise.all(calls.map((call) => call.getRawInput().catch(() => undefined)));
  return inputs.flatMap(orgsNamedIn);
}

/** tRPC's error shape, for refusals made before tRPC sees the request. */
function refuse(error: TRPCError, requestId: string): Response {
  const { code, message } = error;
  const httpStatus = getHTTPStatusCodeFromError(error);
  const body = {
    error: { message, code: TRPC_ERROR_CODES_BY_KEY[code], data: { code, httpStatus, requestId } },
  };
  return Response.json(body, { status: httpStatus, headers: { "x-request-id": requestId } });
}

export async function handleTrpc(router: AnyTRPCRouter, request: Request): Promise<Response> {
  const requestId = randomUUID();
  if (request.method !== "GET" && isForeign(request))
    return refuse(forbidden("This request came from another site."), requestId);
  const req = await withLimitedBody(request);
  if (!req) return refuse(new TRPCError({ code: "PAYLOAD_TOO_LARGE", message: bodyLimitMessage }), requestId);

  return fetchRequestHandler({
    endpoint: "/api/trpc",
    router,
    req,
    maxBatchSize: 20,
    createContext: ({ resHeaders, info }) =>
      createContext({
        headers: req.headers,
        responseHeaders: resHeaders,
        requestId,
        expected: () => orgsOfBatch(info),
      }),
    responseMeta: () => ({ headers: { "cache-control": "private, no-store", "x-request-id": requestId } }),
  });
}
