import { listAuditInput } from "@/lib/schemas/audit";
import { orgProcedure, requireScope, router } from "@/server/trpc";
import { listAudit } from "./list";

export const auditRouter = router({
  list: orgProcedure
    .use(requireScope("read:audit"))
    .input(listAuditInput)
    .query(({ ctx, input }) => listAudit(ctx, input)),
});
