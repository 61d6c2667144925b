import { prisma } from "../db/unrestricted";
import { isDevelopment } from "../settings";

// The demo password is public, so these accounts sign in only in development, even if production
// is later started on the same database.
export const demoDomain = "demo.scopekit.test";
export const demoPassword = "scopekit-demo";

export const isDemoAddress = (email: string): boolean => email.endsWith(`@${demoDomain}`);

export interface DemoAccount {
  email: string;
  password: string;
  name: string;
  summary: string;
}

export async function listDemoAccounts(): Promise<DemoAccount[]> {
  if (!isDevelopment()) return [];
  const users = await prisma().user.findMany({
    where: { email: { endsWith: `@${demoDomain}` } },
    include: {
      memberships: { include: { org: true, roles: { include: { role: true } } }, orderBy: { id: "asc" } },
    },
    orderBy: { id: "asc" },
  });
  return users.map(({ email, name, memberships }) => ({
    email,
    password: demoPassword,
    name,
    summary: memberships
      .map(({ org, roles }) => `${roles.map(({ role }) => role.name).join(" and ")} of ${org.name}`)
      .join(", "),
  }));
}
