import { recordInput } from "@/lib/schemas/common";
import { listMembersInput, setRolesInput } from "@/lib/schemas/member";
import { changeAccess } from "@/server/db/change-access";
import { containing, pageQuery, toPage } from "@/server/db/paging";
import { orgProcedure, requireScope, router } from "@/server/trpc";
import { removeMember, setRoles } from "./changes";

export const memberRouter = router({
  list: orgProcedure
    .use(requireScope("read:member"))
    .input(listMembersInput)
    .query(async ({ ctx, input }) => {
      const { search, teamId, userIds } = input;
      const where = {
        ...(search && { user: { OR: [{ name: containing(search) }, { email: containing(search) }] } }),
        ...(userIds && { userId: { in: userIds } }),
        ...(teamId && { teams: { some: { teamId } } }),
      };
      const rows = await ctx.db.membership.findMany({
        ...pageQuery(input, "asc", where),
        include: { user: true, roles: true, teams: true },
      });
      const members = rows.map(({ id, userId, user, roles, teams, createdAt }) => ({
        id,
        userId,
        email: user?.email ?? "",
        name: user?.name ?? "",
        roleIds: roles.map(({ roleId }) => roleId),
        teamIds: teams.map(({ teamId }) => teamId),
        createdAt,
      }));
      return toPage(members, input);
    }),

  setRoles: orgProcedure
    .use(requireScope("update:member"))
    .input(setRolesInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "update:member", (change) => setRoles(change, input.id, input.roleIds)),
    ),

  remove: orgProcedure
    .use(requireScope("delete:member"))
    .input(recordInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "delete:member", (change) => removeMember(change, input.id)),
    ),
});
