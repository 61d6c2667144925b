import { appRouter } from "@/server/router";
import { handleTrpc } from "@/server/trpc/http";

const handle = (request: Request): Promise<Response> => handleTrpc(appRouter, request);

export { handle as GET, handle as POST };
export { preflight as OPTIONS } from "@/server/http";
