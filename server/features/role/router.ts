import { listInput, recordInput } from "@/lib/schemas/common";
import { createRoleInput, updateRoleInput } from "@/lib/schemas/role";
import { changeAccess } from "@/server/db/change-access";
import { toPage } from "@/server/db/paging";
import { orgProcedure, requireScope, router } from "@/server/trpc";
import { createRole, deleteRole, updateRole } from "./changes";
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

  delete: orgProcedure
    .use(requireScope("delete:role"))
    .input(recordInput)
    .mutation(({ ctx, input }) => changeAccess(ctx, "delete:role", (change) => deleteRole(change, input.id))),
});
