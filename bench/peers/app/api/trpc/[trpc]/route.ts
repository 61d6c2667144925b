import { AsyncLocalStorage } from "node:async_hooks";
import { TRPCError } from "@trpc/server";
import { orgInput } from "@/lib/schemas/common";
import { listPostsInput } from "@/lib/schemas/post";
import { pageQuery, toPage } from "@/server/db/paging";
import { pool, prisma } from "@/server/db/unrestricted";
import { appRouter } from "@/server/router";
import { singleton } from "@/server/singleton";
import { orgProcedure, publicProcedure, requireScope, router } from "@/server/trpc";
import { handleTrpc } from "@/server/trpc/http";
import { createAuth } from "../../../../better-auth";

const request = new AsyncLocalStorage<Request>();

function betterAuthRouter(cookieCache: boolean) {
  const auth = singleton(`betterAuth.${cookieCache}`, () => createAuth(pool(), cookieCache));
  const guarded = publicProcedure.input(orgInput).use(async ({ input, next }) => {
    const { success } = await auth().api.hasPermission({
      headers: request.getStore()?.headers ?? new Headers(),
      body: { organizationId: input.orgId, permissions: { post: ["read"] } },
    });
    if (!success) throw new TRPCError({ code: "FORBIDDEN" });
    return next();
  });
  return router({
    nothing: guarded.query(() => "done"),
    // In its favour, the caller's id comes in the input, which saves it a second look at the session.
    list: guarded.input(listPostsInput.extend({ userId: orgInput.shape.orgId })).query(async ({ input }) => {
      const { orgId, userId } = input;
      const OR = [{ status: "published" as const }, { authorId: userId }, { coauthorIds: { has: userId } }];
      const rows = await prisma().post.findMany({
        ...pageQuery(input, "desc", { orgId, OR }),
        omit: { editorNotes: true },
        include: { author: { select: { name: true } }, team: { select: { name: true } } },
      });
      return toPage(rows, input);
    }),
  });
}

const everything = router({
  ...appRouter._def.record,
  nothing: orgProcedure.use(requireScope("read:post")).query(() => "done"),
  betterAuth: betterAuthRouter(true),
  betterAuthUncached: betterAuthRouter(false),
});

export function GET(incoming: Request): Promise<Response> {
  const handle = (): Promise<Response> => handleTrpc(everything, incoming);
  return incoming.url.includes("/betterAuth") ? request.run(incoming, handle) : handle();
}
