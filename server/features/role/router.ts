import { listInput, recordInput } from "@/lib/schemas/common";
import { createRoleInput, deleteRoleInput, updateRoleInput } from "@/lib/schemas/role";
import { changeAccess } from "@/server/db/change-access";
import { toPage } from "@/server/db/paging";
import { notFound } from "@/server/errors";
import { orgProcedure, requireScope, router } from "@/server/trpc";
import { createRole, updateRole } from "./changes";
import { deleteRole } from "./delete";
import { previewRole } from "./preview";
import { toRoleView } from "./view";

export const roleRouter = router({
  list: orgProcedure
    .use(requireScope("read:role"))
    .input(listInput)
    .query(({ ctx, input }) => {
      const all = [...ctx.org.roles.values()];
      const { items, nextCursor } = toPage(
        all.slice(all.findIndex(({ id }) => id === input.cursor) + 1),
        input,
      );
      return { items: items.map((role) => toRoleView(ctx.org.roles, role)), nextCursor };
    }),

  get: orgProcedure
    .use(requireScope("read:role"))
    .input(recordInput)
    .query(({ ctx: { org }, input }) => {
      const role = org.roles.get(input.id);
      if (!role) throw notFound("role");
      return toRoleView(org.roles, role);
    }),

  create: orgProcedure
    .use(requireScope("create:role"))
    .input(createRoleInput)
    .mutation(({ ctx, input }) => changeAccess(ctx, "create:role", (change) => createRole(change, input))),

  update: orgProcedure
    .use(requireScope("update:role"))
    .input(updateRoleInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "update:role", (change) => updateRole(change, input.id, input)),
    ),

  /** Who would gain or lose what by this update. It saves nothing. */
  preview: orgProcedure
    .use(requireScope("update:role"))
    .input(updateRoleInput)
    .query(({ ctx, input }) => previewRole(ctx, input.id, input)),

  delete: orgProcedure
    .use(requireScope("delete:role"))
    .input(deleteRoleInput)
    .mutation(({ ctx, input }) =>
      changeAccess(ctx, "delete:role", (change) => deleteRole(change, input.id, input.replacementId)),
    ),
});
