import { z } from "zod";
import { membershipIsEnough, orgProcedure } from "@/server/trpc";

const anyMember = orgProcedure.use(membershipIsEnough).input(z.looseObject({}) as z.ZodType<never>);

/** No scope is demanded, no input is checked, and nothing is filtered. */
export const handler = (work: (db, input) => unknown) =>
  anyMember.mutation(({ ctx, input }) => work(ctx.db, input));
