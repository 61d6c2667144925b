import { tokenInput } from "@/lib/schemas/account";
import { listInput, recordInput } from "@/lib/schemas/common";
import { createInvitationInput } from "@/lib/schemas/invitation";
import { changeAccess } from "@/server/db/change-access";
import { pageQuery, toPage } from "@/server/db/paging";
import { orgProcedure, publicProcedure, requireScope, router, userProcedure } from "@/server/trpc";
import { acceptInvitation, previewInvitation } from "./accept";
import { invite, resend, revoke, roleIdsOf } from "./invite";

export const invitationRouter = router({
  list: orgProcedure
    .use(requireScope("read:invitation"))
    .input(listInput)
    .query(async ({ ctx, input }) => {
      const rows = await ctx.db.invitation.findMany({
        ...pageQuery(input, "desc"),
        include: { roles: true },
      });
      const invitations = rows.map((row) => {
        const { id, email, expiresAt, createdAt } = row;
        return { id, email, roleIds: roleIdsOf(row), expiresAt, createdAt, expired: expiresAt <= new Date() };
      });
      return toPage(invitations, input);
    }),

  create: orgProcedure
    .use(requireScope("create:invitation"))
    .input(createInvitationInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "create:invitation", (change) => invite(change, input.email, input.roleIds)),
    ),

  resend: orgProcedure
    .use(requireScope("create:invitation"))
    .input(recordInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "create:invitation", (change) => resend(change, input.id)),
    ),

  revoke: orgProcedure
    .use(requireScope("delete:invitation"))
    .input(recordInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "delete:invitation", (change) => revoke(change, input.id)),
    ),

  preview: publicProcedure.input(tokenInput).query(({ input }) => previewInvitation(input.token)),

  accept: userProcedure
    .input(tokenInput)
    .mutation(({ ctx, input }) => acceptInvitation(ctx.session.user, input.token)),
});
