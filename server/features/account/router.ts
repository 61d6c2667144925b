import { z } from "zod";
import {
  changePasswordInput,
  completeSignUpInput,
  deleteAccountInput,
  emailInput,
  previewLinkInput,
  renameInput,
  requestLinkInput,
  resetPasswordInput,
  tokenInput,
} from "@/lib/schemas/account";
import { id } from "@/lib/schemas/common";
import { requestLink } from "@/server/auth/email-token";
import { unlink } from "@/server/auth/linked-accounts";
import { publicProcedure, recentUserProcedure, router, userProcedure } from "@/server/trpc";
import {
  changePassword,
  confirmEmailChange,
  confirmIdentity,
  previewLink,
  rename,
  resetPassword,
} from "./changes";
import { deleteAccount } from "./delete";
import { exportAccount } from "./export";
import { describeAccount } from "./overview";
import { completeSignUp } from "./sign-up";

const requesting = (purpose: "signUp" | "signIn" | "resetPassword") =>
  publicProcedure.input(requestLinkInput).mutation(async ({ ctx, input: { email, returnTo } }) => {
    await ctx.throttle("mail", `${purpose} ${email}`);
    return requestLink(purpose, email, { returnTo });
  });

const usingToken = publicProcedure.use(({ ctx, next }) => ctx.throttle("token").then(() => next()));

export const accountRouter = router({
  requestSignUp: requesting("signUp"),
  requestSignInLink: requesting("signIn"),
  requestPasswordReset: requesting("resetPassword"),

  previewLink: publicProcedure
    .input(previewLinkInput)
    .query(({ input }) => previewLink(input.token, input.purpose)),

  completeSignUp: usingToken.input(completeSignUpInput).mutation(async ({ ctx, input }) => {
    const account = await completeSignUp(input);
    await ctx.signIn(account.user.id);
    return account;
  }),

  resetPassword: usingToken.input(resetPasswordInput).mutation(async ({ ctx, input }) => {
    const account = await resetPassword(input.token, input.password);
    await ctx.forgive("password", account.email);
    return account;
  }),

  confirmEmailChange: usingToken.input(tokenInput).mutation(({ input }) => confirmEmailChange(input.token)),

  me: userProcedure.query(({ ctx }) => ctx.session),

  overview: userProcedure.query(({ ctx }) => describeAccount(ctx)),

  rename: userProcedure
    .input(renameInput)
    .mutation(({ ctx, input }) => rename(ctx.session.user.id, input.name)),

  changePassword: userProcedure.input(changePasswordInput).mutation(async ({ ctx, input }) => {
    await confirmIdentity(ctx, input.currentPassword, "currentPassword");
    await changePassword(ctx, input.password);
  }),

  requestEmailChange: recentUserProcedure.input(emailInput).mutation(async ({ ctx, input: { email } }) => {
    await ctx.throttle("mail", `changeEmail ${email}`);
    return requestLink("changeEmail", email, { userId: ctx.session.user.id });
  }),

  unlink: recentUserProcedure
    .input(z.object({ id }))
    .mutation(({ ctx, input }) => unlink(ctx.session.user, input.id)),

  export: recentUserProcedure.query(({ ctx }) => exportAccount(ctx)),

  delete: userProcedure.input(deleteAccountInput).mutation(async ({ ctx, input }) => {
    await confirmIdentity(ctx, input?.password, "password");
    return deleteAccount(ctx.session.user);
  }),
});
