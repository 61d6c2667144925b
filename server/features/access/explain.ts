import { createAccess, type Explanation } from "@/lib/access";
import type { Row } from "@/lib/access/model";
import { catalogue, type Permission } from "@/lib/scopes";
import { clientKey } from "@/server/db/guarded/caller";
import { selectConditionFields } from "@/server/db/guarded/selection";
import { findHolder } from "@/server/db/roles";
import { tenantTransaction } from "@/server/db/tenant";
import { badInput, notFound } from "@/server/errors";
import type { OrgContext } from "@/server/trpc";

type Finders = Record<string, { findFirstOrThrow(args: object): Promise<Row> }>;

/**
 * The asker must be able to read the record. It is then loaded past the asker's field rules, because
 * the answer is about someone else's. The sentences hold conditions, never the record's values.
 */
export async function explainAccess(
  ctx: OrgContext,
  memberId: string,
  scope: Permission,
  recordId?: string,
): Promise<Explanation> {
  const model = catalogue.resourceOf(scope)?.model;
  const find = (db: unknown, select: object): Promise<Row> | undefined =>
    model && (db as Finders)[clientKey(model)]?.findFirstOrThrow({ where: { id: recordId }, select });
  if (recordId && !model) throw badInput(`${scope} is not about single records.`, "recordId");
  if (recordId) await find(ctx.db, { id: true });

  return tenantTransaction(ctx.org.id, async (tx) => {
    const member = await findHolder(tx, ctx.org.roles, ctx.org.id, memberId);
    if (!member) throw notFound("member");
    const user = await tx.user.findFirstOrThrow({
      where: { id: member.userId },
      select: { id: true, email: true },
    });
    const access = createAccess(user, { ...member, orgId: ctx.org.id }, member.sources);
    if (!recordId) return access.explain(scope);
    return access.explain(scope, await find(tx, selectConditionFields(access.rules(scope), { id: true })));
  });
}
