import { appRouter } from "@/server/router";
import { streamDirectly } from "@/server/trpc/direct-stream";
import { handleTrpc } from "@/server/trpc/http";

streamDirectly(appRouter, "live.events");

const handle = (request: Request): Promise<Response> => handleTrpc(appRouter, request);

export { handle as GET, handle as POST };
export { preflight as OPTIONS } from "@/server/http";
