import { resolveRoles } from "@/lib/access";
import { builtInRoles } from "@/lib/scopes/built-in-roles";

const graph = new Map(builtInRoles.map((role) => [role.key, { ...role, id: role.key, limits: {} }]));

/** A member of Acme with this built-in role. Through JSON, as the browser gets it. */
export function sessionOf(role: string) {
  const membership = {
    id: "m",
    orgId: "acme",
    slug: "acme",
    name: "Acme",
    roles: [],
    teamIds: [],
    ...resolveRoles(graph, [role]),
  };
  return JSON.parse(
    JSON.stringify({ user: { id: "me", email: "me@example.test", name: "Me" }, memberships: [membership] }),
  );
}

export const scopesHeldBy = (role: string) => resolveRoles(graph, [role]).scopes;
