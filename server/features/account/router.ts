import { completeSignUpInput, requestSignUpInput, tokenInput } from "@/lib/schemas/account";
import { publicProcedure, router, userProcedure } from "@/server/trpc";
import { completeSignUp, previewSignUp, requestSignUp } from "./sign-up";

export const accountRouter = router({
  requestSignUp: publicProcedure.input(requestSignUpInput).mutation(async ({ input }) => {
    await requestSignUp(input.email, input.returnTo);
    return { ok: true };
  }),

  previewSignUp: publicProcedure.input(tokenInput).query(({ input }) => previewSignUp(input.token)),

  completeSignUp: publicProcedure.input(completeSignUpInput).mutation(async ({ ctx, input }) => {
    const account = await completeSignUp(input);
    await ctx.signIn(account.user.id);
    return account;
  }),

  me: userProcedure.query(({ ctx }) => ctx.session),
});
