import { publicProcedure, router } from "@/server/trpc";

export const systemRouter = router({
  ping: publicProcedure.query(() => ({ ok: true })),
});
