import { fromNow, hours } from "@/server/auth/token";
import { assertCovers, rightsOf, type Change } from "@/server/db/change-access";
import { roleIdsOf, roleNames } from "@/server/db/roles";
import { conflict, notFound } from "@/server/errors";
import { enqueue } from "@/server/jobs/enqueue";

export const invitationDays = 7;

export interface InvitationView {
  id: string;
  email: string;
  roleIds: string[];
  expiresAt: Date;
  createdAt: Date;
}

export const invitationExpiry = (): Date => fromNow(hours(24 * invitationDays));

/** Inviting an address again replaces its invitation: the new mail works, and the old one stops. */
export async function invite(
  { tx, orgId, roles, actor, record }: Change,
  email: string,
  roleIds: string[],
): Promise<InvitationView> {
  assertCovers(actor, rightsOf(roles, roleIds), "You cannot give these roles");
  if (await tx.membership.findFirst({ where: { orgId, user: { email } }, select: { id: true } })) {
    throw conflict("This person is already a member.", "email");
  }
  const earlier = await tx.invitation.findFirst({ where: { orgId, email }, include: { roles: true } });
  if (earlier)
    assertCovers(actor, rightsOf(roles, roleIdsOf(earlier)), "You cannot replace this address's invitation");

  await tx.invitation.deleteMany({ where: { orgId, email } });
  const { id, expiresAt, createdAt } = await tx.invitation.create({
    data: {
      id: earlier?.id,
      orgId,
      email,
      invitedById: actor.id,
      name: earlier?.name,
      expiresAt: invitationExpiry(),
    },
  });
  await tx.invitationRole.createMany({
    data: roleIds.map((roleId) => ({ orgId, invitationId: id, roleId })),
  });
  await enqueue(tx, "mail-invitation", { id });
  const before = earlier ? { roles: roleNames(roles, roleIdsOf(earlier)) } : undefined;
  record({
    action: earlier ? "invitation.resend" : "invitation.create",
    target: { id, name: email },
    before,
    after: { roles: roleNames(roles, roleIds) },
  });
  return { id, email, roleIds, expiresAt, createdAt };
}

export async function resend(change: Change, id: string): Promise<InvitationView> {
  const found = await change.tx.invitation.findFirst({
    where: { orgId: change.orgId, id },
    include: { roles: true },
  });
  if (!found) throw notFound("invitation");
  return invite(change, found.email, roleIdsOf(found));
}

export async function revoke({ tx, orgId, roles, record }: Change, id: string): Promise<{ id: string }> {
  const found = await tx.invitation.findFirst({ where: { orgId, id }, include: { roles: true } });
  if (!found) throw notFound("invitation");
  await tx.invitation.deleteMany({ where: { orgId, id } });
  record({
    action: "invitation.revoke",
    target: { id, name: found.email },
    before: { roles: roleNames(roles, roleIdsOf(found)) },
  });
  return { id };
}
