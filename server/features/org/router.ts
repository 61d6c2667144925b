import { createOrgInput, updateOrgInput } from "@/lib/schemas/org";
import { changeAccess } from "@/server/db/change-access";
import { failureOf } from "@/server/db/failure";
import { membershipIsEnough, orgProcedure, requireScope, router, userProcedure } from "@/server/trpc";
import { removeMember } from "../member/changes";
import { createOrg, orgSelect, slugTaken } from "./create";

export const orgRouter = router({
  create: userProcedure
    .input(createOrgInput)
    .mutation(({ ctx, input }) => createOrg(ctx.session.user.id, input)),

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
    .mutation(({ ctx, input: { name, slug } }) =>
      changeAccess(ctx, "update:org", ({ tx, orgId }) =>
        tx.organization
          .update({ where: { id: orgId }, data: { name, slug }, select: orgSelect })
          .catch((error: unknown) => {
            throw failureOf(error) === "duplicate" ? slugTaken() : error;
          }),
      ),
    ),

  delete: orgProcedure
    .use(requireScope("delete:org"))
    .mutation(({ ctx }) =>
      changeAccess(ctx, "delete:org", ({ tx, orgId }) =>
        tx.organization.delete({ where: { id: orgId }, select: { id: true } }),
      ),
    ),

  leave: orgProcedure
    .use(membershipIsEnough)
    .mutation(({ ctx }) =>
      changeAccess(ctx, "membership", (change) => removeMember(change, change.actor.id)),
    ),
});
