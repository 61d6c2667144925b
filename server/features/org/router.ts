import { createOrgInput, deleteOrgInput, updateOrgInput } from "@/lib/schemas/org";
import { changeAccess } from "@/server/db/change-access";

import { membershipIsEnough, orgProcedure, requireScope, router, userProcedure } from "@/server/trpc";
import { removeMember } from "../member/changes";
import { deleteOrg, updateOrg } from "./changes";
import { createOrg } from "./create";

export const orgRouter = router({
  create: userProcedure
    .input(createOrgInput)
    .mutation(({ ctx, input }) => createOrg(ctx.session.user, input)),

  get: orgProcedure.use(membershipIsEnough).query(({ ctx: { org, membership } }) => ({
    id: org.id,
    slug: org.slug,
    name: org.name,
    roles: membership.roles,
    scopes: membership.scopes,
  })),

  update: orgProcedure
    .use(requireScope("update:org"))
    .input(updateOrgInput)
    .mutation(({ ctx, input }) => changeAccess(ctx, "update:org", (change) => updateOrg(change, input))),

  delete: orgProcedure
    .use(requireScope("delete:org"))
    .input(deleteOrgInput)
    .mutation(({ ctx, input }) => changeAccess(ctx, "delete:org", (change) => deleteOrg(change, input.name))),

  leave: orgProcedure
    .use(membershipIsEnough)
    .mutation(({ ctx }) =>
      changeAccess(ctx, "membership", (change) => removeMember(change, change.actor.id)),
    ),
});
