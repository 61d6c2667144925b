import { randomUUID } from "node:crypto";
import type { AnyTRPCRouter, TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { getHTTPStatusCodeFromError, type TRPCRequestInfo } from "@trpc/server/http";
import { TRPC_ERROR_CODES_BY_KEY } from "@trpc/server/rpc";
import { readKey } from "../auth/credentials";
import type { OrgSet } from "../auth/identity";
import { forbidden, retryHeaders, tooLarge } from "../errors";
import { bodyLimitMessage, isForeign, megabyte, withCors, withLimitedBody } from "../http";
import { createContext, orgsNamedIn } from "./context";
import type { Meta } from "./init";
import { presentError } from "./present-error";

/** An import's 5 MB are a third more in base64. */
const bodyLimitOf = ({ url }: Request): number =>
  /\/invitation\.import(\?|$)/.test(url) ? 7 * megabyte : megabyte;

const decodedPath = ({ url }: Request): string => new URL(url).pathname.replace(/%2c/gi, ",");

async function orgsOfBatch({ calls }: TRPCRequestInfo): Promise<OrgSet> {
  if (calls.some(({ procedure }) => (procedure?._def.meta as Meta | undefined)?.access === "user"))
    return "all";
  const inputs = await Promise.all(calls.map((call) => call.getRawInput().catch(() => undefined)));
  return inputs.flatMap(orgsNamedIn);
}

/** tRPC's error shape, for refusals made before tRPC sees the request. */
export function refuse(error: TRPCError, requestId: string): Response {
  const { code, message } = error;
  const httpStatus = getHTTPStatusCodeFromError(error);
  const body = {
    error: { message, code: TRPC_ERROR_CODES_BY_KEY[code], data: { code, httpStatus, requestId } },
  };
  return Response.json(body, { status: httpStatus, headers: { "x-request-id": requestId } });
}

async function answer(router: AnyTRPCRouter, request: Request): Promise<Response> {
  const requestId = randomUUID();
  if (request.method !== "GET" && readKey(request.headers) === undefined && isForeign(request))
    return refuse(forbidden("This request came from another site."), requestId);
  if (decodedPath(request).split(",").length > 20)
    return refuse(tooLarge("A batch can hold at most 20 calls."), requestId);
  const req = await withLimitedBody(request, bodyLimitOf(request));
  if (!req) return refuse(tooLarge(bodyLimitMessage), requestId);

  return fetchRequestHandler({
    endpoint: "/api/trpc",
    router,
    req,
    // What a stream throws after it has begun passes no middleware.
    onError: ({ error, type, path }) =>
      void (type === "subscription" && presentError(error, { requestId, procedure: path ?? "" })),
    createContext: ({ resHeaders, info }) =>
      createContext({
        headers: req.headers,
        responseHeaders: resHeaders,
        requestId,
        expected: () => orgsOfBatch(info),
      }),
    responseMeta: ({ errors }) => ({
      headers: {
        ...retryHeaders(errors),
        "cache-control": "private, no-store, no-transform",
        "x-request-id": requestId,
      },
    }),
  });
}

export async function handleTrpc(router: AnyTRPCRouter, request: Request): Promise<Response> {
  return withCors(request, await answer(router, request));
}
