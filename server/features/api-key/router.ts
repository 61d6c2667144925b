import { createApiKeyInput } from "@/lib/schemas/api-key";
import { listInput, recordInput } from "@/lib/schemas/common";
import { changeAccess } from "@/server/db/change-access";
import { pageQuery, toPage } from "@/server/db/paging";
import { notForKeys } from "@/server/errors";
import { orgProcedure, requireScope, router } from "@/server/trpc";
import { createKey, revokeKey } from "./changes";

export const apiKeyRouter = router({
  list: orgProcedure
    .use(requireScope("read:api-key"))
    .input(listInput)
    .query(async ({ ctx, input }) => {
      const rows = await ctx.db.apiKey.findMany({
        ...pageQuery(input, "desc"),
        include: { holder: { select: { user: { select: { name: true } } } } },
      });
      const keys = rows.map(({ holder, ...key }) => ({
        ...key,
        holderName: holder?.user?.name ?? null,
        expired: key.expiresAt !== null && key.expiresAt <= new Date(),
      }));
      return toPage(keys, input);
    }),

  create: orgProcedure
    .use(requireScope("create:api-key"))
    .input(createApiKeyInput)
    .mutation(({ ctx, input }) => {
      if (ctx.actor.key) throw notForKeys();
      return changeAccess(ctx, "create:api-key", (change) => createKey(change, input));
    }),

  revoke: orgProcedure
    .use(requireScope("delete:api-key"))
    .input(recordInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "delete:api-key", (change) => revokeKey(change, input.id)),
    ),
});
