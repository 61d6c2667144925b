import { demoDomain, demoPassword } from "@/server/auth/demo";
import { hashPassword } from "@/server/auth/password";
import { prisma, type Transaction } from "@/server/db/unrestricted";
import { addMember } from "@/server/features/member/changes";
import { insertOrg } from "@/server/features/org/create";
import { seedPosts } from "./seed-posts"; // example

export interface Demo {
  /** Ids by the part of the address before the @, by slug, and by name. */
  users: Record<string, string>;
  orgs: Record<string, string>;
  teams: Record<string, string>;
}

const accounts = [
  { handle: "owner", name: "Demo Owner", roles: { acme: "owner" } },
  { handle: "admin", name: "Demo Admin", roles: { acme: "admin" } },
  { handle: "publisher", name: "Demo Publisher", roles: { acme: "publisher" } },
  { handle: "editor", name: "Demo Editor", roles: { acme: "editor" }, team: "Handbook" },
  { handle: "author", name: "Demo Author", roles: { acme: "author" }, team: "Handbook" },
  { handle: "viewer", name: "Demo Viewer", roles: { acme: "viewer" } },
  { handle: "both", name: "Demo Consultant", roles: { acme: "viewer", globex: "owner" } },
];

async function seed(tx: Transaction, hash: string): Promise<void> {
  const demo: Demo = { users: {}, orgs: {}, teams: {} };
  for (const name of ["Acme", "Globex"]) demo.orgs[name.toLowerCase()] = (await insertOrg(tx, { name })).id;
  for (const name of ["Handbook", "Announcements"]) {
    demo.teams[name] = (await tx.team.create({ data: { orgId: demo.orgs.acme ?? "", name } })).id;
  }
  for (const { handle, name, roles, team } of accounts) {
    const user = await tx.user.create({
      data: { email: `${handle}@${demoDomain}`, name, password: { create: { hash } } },
    });
    demo.users[handle] = user.id;
    for (const [slug, key] of Object.entries<string | undefined>(roles)) {
      const { id: roleId, orgId } = await tx.role.findFirstOrThrow({ where: { org: { slug }, key } });
      const membershipId = await addMember(tx, orgId, user.id, [roleId]);
      if (team) await tx.teamMember.create({ data: { orgId, membershipId, teamId: demo.teams[team] ?? "" } });
    }
  }
  await seedPosts(tx, demo); // example
}

/** Fills an empty database, and leaves any other alone. */
export async function seedDemo(): Promise<void> {
  await prisma().$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('seed', 0))`;
    const isEmpty = !(await tx.user.findFirst()) && !(await tx.organization.findFirst());
    if (isEmpty) await seed(tx, await hashPassword(demoPassword));
  });
}
