import type { z } from "zod";
import { createAccess, resolveRoles, type Explanation, type OptionalRecord } from "@/lib/access";
import { permissionOf } from "@/lib/access/roles";
import type { whoCanInput } from "@/lib/schemas/access";
import { catalogue, type AppAccess, type Permission } from "@/lib/scopes";
import { selectConditionFields } from "@/server/db/guarded/selection";
import { toPage, type Page } from "@/server/db/paging";
import { findHolder, type Holder } from "@/server/db/roles";
import { tenantTransaction } from "@/server/db/tenant";
import { badInput, notFound } from "@/server/errors";
import type { OrgContext } from "@/server/trpc";
import { listMembers, type MemberView } from "../member/list";
import { finderOf } from "./records";

/**
 * The asker must be able to read the record. It is then loaded past the asker's field rules, because
 * the answer is about someone else's. The sentences hold conditions, never the record's values.
 */
async function loadRecord(
  { db, org }: OrgContext,
  scope: Permission,
  id: string | undefined,
): Promise<OptionalRecord> {
  if (!id) return [];
  const { model, rules = [] } = catalogue.resourceOf(scope) ?? {};
  if (!model) throw badInput(`${scope} is not about single records.`, "recordId");
  await finderOf(db, model).findFirstOrThrow({ where: { id }, select: { id: true } });
  const select = selectConditionFields(rules, { id: true });
  return [
    await tenantTransaction(org.id, (tx) => finderOf(tx, model).findFirstOrThrow({ where: { id }, select })),
  ];
}

function accessOfMember(
  { org }: OrgContext,
  { userId, email, roleIds, teamIds }: Holder | MemberView,
): AppAccess {
  const { scopes, sources } = resolveRoles(org.roles, roleIds);
  return createAccess({ id: userId, email }, { orgId: org.id, scopes, teamIds }, sources);
}

export async function explainAccess(
  ctx: OrgContext,
  memberId: string,
  scope: Permission,
  recordId?: string,
): Promise<Explanation> {
  const record = await loadRecord(ctx, scope, recordId);
  const member = await tenantTransaction(ctx.org.id, (tx) =>
    findHolder(tx, ctx.org.roles, ctx.org.id, memberId),
  );
  if (!member) throw notFound("member");
  if (member.suspended)
    return { allowed: false, reasons: ["The member is suspended, and can do nothing until restored."] };

  const { allowed, reasons } = accessOfMember(ctx, member).explain(scope, ...record);
  const limit = member.limits[scope];
  return {
    allowed,
    reasons: limit === undefined ? reasons : [...reasons, `It is limited to ${limit} a month.`],
  };
}

export type Able = Pick<MemberView, "id" | "name" | "email"> & Explanation;

/** With a record, those who may act on it. Without, also those who may act on only some, with `allowed` false. */
export async function whoCan(
  ctx: OrgContext,
  { scope, recordId, ...page }: z.output<typeof whoCanInput>,
): Promise<Page<Able>> {
  const record = await loadRecord(ctx, scope, recordId);
  const { roles } = ctx.org;
  const granting = [...roles.keys()].filter((id) =>
    resolveRoles(roles, [id]).scopes.some((held) => permissionOf(held) === scope),
  );
  const able: Able[] = [];
  let { cursor } = page;
  do {
    const batch = await listMembers(ctx.db, { cursor, limit: 500, roleId: { in: granting } });
    for (const member of batch.items.filter(({ suspended }) => !suspended)) {
      const explanation = accessOfMember(ctx, member).explain(scope, ...record);
      if (explanation.allowed || !recordId)
        able.push({ id: member.id, name: member.name, email: member.email, ...explanation });
      if (able.length > page.limit) return toPage(able, page);
    }
    cursor = batch.nextCursor;
  } while (cursor);
  return toPage(able, page);
}
