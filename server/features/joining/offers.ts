import { mintToken } from "@/server/auth/token";
import { assertCovers, rightsOf, type Change } from "@/server/db/change-access";
import { badInput, conflict, forbidden, notFound } from "@/server/errors";
import { settings } from "@/server/settings";
import { isPublicMailDomain } from "./public-domains";

export const domainOf = (email: string): string => email.slice(email.lastIndexOf("@") + 1);

/** The role's name. Whoever turns up gets it, so it is never Owner. */
function checkRole({ roles, actor }: Change, roleId: string): string | undefined {
  const rights = rightsOf(roles, [roleId]);
  assertCovers(actor, rights, "You cannot give this role");
  if (rights.roleKeys.includes("owner")) throw forbidden("Owners are invited one by one.", "roleId");
  return roles.get(roleId)?.name;
}

interface NewLink {
  roleId: string;
  expiresAt: string;
  maxUses: number;
}

/** The address is given once: only its token's hash is kept. */
export async function createLink(
  change: Change,
  { roleId, expiresAt, maxUses }: NewLink,
): Promise<NewLink & { id: string; url: string }> {
  const role = checkRole(change, roleId);
  const { token, hash } = mintToken();
  const { id } = await change.tx.joinLink.create({
    data: {
      orgId: change.orgId,
      tokenHash: hash,
      makerId: change.actor.id,
      roleId,
      maxUses,
      expiresAt: new Date(expiresAt),
    },
  });
  change.countAs(maxUses);
  change.record({
    action: "joinLink.create",
    target: { id, name: `join link for ${role}` },
    after: { role, maxUses, expiresAt },
  });
  return { id, roleId, expiresAt, maxUses, url: `${settings().APP_URL}/join/link?token=${token}` };
}

export async function revokeLink({ tx, orgId, roles, record }: Change, id: string): Promise<{ id: string }> {
  const link = await tx.joinLink.findFirst({ where: { orgId, id } });
  if (!link) throw notFound("link");
  await tx.joinLink.deleteMany({ where: { orgId, id } });
  const role = roles.get(link.roleId)?.name;
  record({
    action: "joinLink.revoke",
    target: { id, name: `join link for ${role}` },
    before: { role, uses: link.uses, maxUses: link.maxUses },
  });
  return { id };
}

/** Every account's address is a proven mailbox, so the caller's own is the proof. */
export async function addDomain(
  change: Change,
  domain: string,
  roleId: string,
): Promise<{ id: string; domain: string; roleId: string }> {
  const { tx, orgId, actor } = change;
  const role = checkRole(change, roleId);
  if (isPublicMailDomain(domain))
    throw badInput(`Anyone can get an address at ${domain}, so it cannot be a way in.`, "domain");
  if (domain !== domainOf(actor.email))
    throw forbidden(`You can add only the domain of your own address, ${domainOf(actor.email)}.`, "domain");
  if (actor.limits["create:invitation"] !== undefined)
    throw forbidden("A domain lets in any number of people, and your invitations have a monthly limit.");

  const [added] = await tx.joinDomain.createManyAndReturn({
    data: { orgId, domain, roleId, makerId: actor.id },
    skipDuplicates: true,
  });
  if (!added) throw conflict("This domain is already added. Remove it first to change its role.", "domain");
  change.record({ action: "joinDomain.create", target: { id: added.id, name: domain }, after: { role } });
  return { id: added.id, domain, roleId };
}

export async function removeDomain(
  { tx, orgId, roles, record }: Change,
  id: string,
): Promise<{ id: string }> {
  const found = await tx.joinDomain.findFirst({ where: { orgId, id } });
  if (!found) throw notFound("domain");
  await tx.joinDomain.deleteMany({ where: { orgId, id } });
  record({
    action: "joinDomain.revoke",
    target: { id, name: found.domain },
    before: { role: roles.get(found.roleId)?.name },
  });
  return { id };
}
