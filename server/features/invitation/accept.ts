// The invitee is not a member yet, so this runs outside the tenant: the token is the only authority.
import { missingToGrant } from "@/lib/access";
import { catalogue } from "@/lib/scopes";
import { badLink, findLink } from "@/server/auth/email-token";
import { holds, lockOrg, rightsOf } from "@/server/db/change-access";
import { findHolder } from "@/server/db/roles";
import { prisma, type Transaction } from "@/server/db/unrestricted";
import { badInput, forbidden } from "@/server/errors";
import { addMember } from "../member/changes";
import { roleIdsOf } from "./invite";

interface Joined<User> {
  user: User;
  org: { id: string; slug: string; name: string };
}

async function findInvitation(db: Transaction, token: string): Promise<{ id: string; orgId: string }> {
  const { invitation } = await findLink(db, token);
  if (!invitation) throw badLink();
  return invitation;
}

/** Uses the invitation up, for the user whom `inviteeOf` finds or makes for its address. */
export async function redeemInvitation<User extends { id: string }>(
  tx: Transaction,
  token: string,
  inviteeOf: (email: string) => User | Promise<User>,
): Promise<Joined<User>> {
  const { orgId, roles } = await lockOrg(tx, (await findInvitation(tx, token)).orgId);
  // Again, under the lock: another request may have used it while this one waited.
  const { id } = await findInvitation(tx, token);
  const invitation = await tx.invitation.delete({
    where: { id },
    include: { roles: true, org: { select: { id: true, slug: true, name: true } } },
  });
  const user = await inviteeOf(invitation.email);

  const roleIds = roleIdsOf(invitation);
  const maker = await findHolder(tx, roles, orgId, invitation.invitedById);
  if (
    !maker ||
    !holds(maker, "create:invitation") ||
    missingToGrant(catalogue, maker, rightsOf(roles, roleIds)).length > 0
  ) {
    throw badInput(
      "The person who invited you can no longer give these roles. Ask for a new invitation.",
      "token",
    );
  }
  await addMember(tx, orgId, user.id, roleIds);
  return { user, org: invitation.org };
}

export async function acceptInvitation(
  user: { id: string; email: string },
  token: string,
): Promise<{ orgId: string; slug: string; name: string }> {
  const { org } = await prisma().$transaction((tx) =>
    redeemInvitation(tx, token, (email) => {
      if (email !== user.email)
        throw forbidden(
          "This invitation is for another address. Sign in with the address that it was sent to.",
        );
      return user;
    }),
  );
  return { orgId: org.id, slug: org.slug, name: org.name };
}

export interface InvitationPreview {
  email: string;
  orgName: string;
  invitedBy: string;
  roleNames: string[];
  hasAccount: boolean;
}

export async function describeInvitation(id: string): Promise<InvitationPreview | null> {
  const found = await prisma().invitation.findFirst({
    where: { id, expiresAt: { gt: new Date() } },
    include: { org: true, invitedBy: { include: { user: true } }, roles: { include: { role: true } } },
  });
  return (
    found && {
      email: found.email,
      orgName: found.org.name,
      invitedBy: found.invitedBy.user.name,
      roleNames: found.roles.map(({ role }) => role.name).sort(),
      hasAccount: (await prisma().user.count({ where: { email: found.email } })) > 0,
    }
  );
}

/** The token proves the mailbox, so its holder may learn whether that address has an account. */
export async function previewInvitation(token: string): Promise<InvitationPreview> {
  const preview = await describeInvitation((await findInvitation(prisma(), token)).id);
  if (!preview) throw badLink();
  return preview;
}
