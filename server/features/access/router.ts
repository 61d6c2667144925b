import { explainInput } from "@/lib/schemas/access";
import { catalogue } from "@/lib/scopes";
import { currentMonth } from "@/server/db/usage";
import { membershipIsEnough, orgProcedure, requireScope, router } from "@/server/trpc";
import { explainAccess } from "./explain";

export const accessRouter = router({
  explain: orgProcedure
    .use(requireScope("explain:access"))
    .input(explainInput)
    .query(({ ctx, input }) => explainAccess(ctx, input.memberId, input.scope, input.recordId)),

  /** The caller's own monthly limits, and how much of each is used. */
  usage: orgProcedure.use(membershipIsEnough).query(async ({ ctx: { db, membership } }) => {
    const month = currentMonth();
    const limits = Object.entries(membership.limits);
    const rows =
      limits.length === 0
        ? []
        : await db.$queryRaw<{ scopeName: string; used: number }[]>`
            SELECT "scopeName", used FROM "Usage" WHERE "membershipId" = ${membership.id} AND month = ${month}`;
    const items = limits.map(([scope, limit]) => ({
      scope,
      label: catalogue.rules.get(scope)?.label ?? scope,
      limit,
      used: rows.find(({ scopeName }) => scopeName === scope)?.used ?? 0,
    }));
    return { month, items };
  }),
});
