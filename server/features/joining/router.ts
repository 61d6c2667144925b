import { z } from "zod";
import { tokenInput } from "@/lib/schemas/account";
import { id, listInput, recordInput } from "@/lib/schemas/common";
import { createJoinDomainInput, createJoinLinkInput } from "@/lib/schemas/invitation";
import { changeAccess } from "@/server/db/change-access";
import { pageQuery, toPage } from "@/server/db/paging";
import { notForKeys } from "@/server/errors";
import { orgProcedure, publicProcedure, requireScope, router, userProcedure } from "@/server/trpc";
import { joinByDomain, joinByLink, previewLink } from "./enter";
import { addDomain, createLink, removeDomain, revokeLink } from "./offers";
import { offerOfRole, withStanding } from "./standing";

// A way in for anyone would outlive the key that made it.
const opening = orgProcedure.use(requireScope("create:invitation")).use(({ ctx, next }) => {
  if (ctx.actor.key) throw notForKeys();
  return next();
});

export const joinLinkRouter = router({
  list: orgProcedure
    .use(requireScope("read:invitation"))
    .input(listInput)
    .query(async ({ ctx, input }) => {
      const links = await withStanding(await ctx.db.joinLink.findMany(pageQuery(input, "desc")), offerOfRole);
      return toPage(
        links.map((link) => ({ ...link, expired: link.expiresAt <= new Date() })),
        input,
      );
    }),

  create: opening
    .input(createJoinLinkInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "create:invitation", (change) => createLink(change, input)),
    ),

  revoke: orgProcedure
    .use(requireScope("delete:invitation"))
    .input(recordInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "delete:invitation", (change) => revokeLink(change, input.id)),
    ),

  preview: publicProcedure.input(tokenInput).query(({ input }) => previewLink(input.token)),

  accept: userProcedure
    .input(tokenInput)
    .mutation(({ ctx, input }) => joinByLink(ctx.session.user, input.token)),
});

export const joinDomainRouter = router({
  list: orgProcedure
    .use(requireScope("read:invitation"))
    .input(listInput)
    .query(async ({ ctx, input }) =>
      toPage(
        await withStanding(await ctx.db.joinDomain.findMany(pageQuery(input, "asc")), offerOfRole),
        input,
      ),
    ),

  create: opening
    .input(createJoinDomainInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "create:invitation", (change) => addDomain(change, input.domain, input.roleId)),
    ),

  revoke: orgProcedure
    .use(requireScope("delete:invitation"))
    .input(recordInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "delete:invitation", (change) => removeDomain(change, input.id)),
    ),

  accept: userProcedure
    .input(z.object({ id }))
    .mutation(({ ctx, input }) => joinByDomain(ctx.session.user, input.id)),
});
