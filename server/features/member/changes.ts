import { assertCovers, changeableMember, rightsOf, type Change } from "@/server/db/change-access";
import type { Transaction } from "@/server/db/unrestricted";
import { conflict } from "@/server/errors";

export async function addMember(
  tx: Transaction,
  orgId: string,
  userId: string,
  roleIds: readonly string[],
): Promise<string> {
  const { id } = await tx.membership.create({ data: { orgId, userId }, select: { id: true } });
  await tx.membershipRole.createMany({
    data: roleIds.map((roleId) => ({ orgId, membershipId: id, roleId })),
  });
  return id;
}

/** Runs after the change, under the organization's lock, and undoes it by throwing. */
async function assertOwnerRemains({ tx, orgId }: Change): Promise<void> {
  if (!(await tx.membershipRole.findFirst({ where: { orgId, role: { key: "owner", builtIn: true } } }))) {
    throw conflict("An organization must keep an Owner. Make someone else an Owner first.");
  }
}

export async function setRoles(
  change: Change,
  id: string,
  roleIds: string[],
): Promise<{ id: string; userId: string; roleIds: string[] }> {
  const { tx, orgId, roles, actor } = change;
  const member = await changeableMember(change, id);
  assertCovers(actor, rightsOf(roles, roleIds, member.teamIds), "You cannot give these roles");

  await tx.membershipRole.deleteMany({ where: { orgId, membershipId: id } });
  await tx.membershipRole.createMany({
    data: roleIds.map((roleId) => ({ orgId, membershipId: id, roleId })),
  });
  await assertOwnerRemains(change);
  return { id, userId: member.userId, roleIds };
}

export async function removeMember(change: Change, id: string): Promise<{ id: string }> {
  await changeableMember(change, id);
  await change.tx.membership.deleteMany({ where: { orgId: change.orgId, id } });
  await assertOwnerRemains(change);
  return { id };
}
