// Set up as its guide to performance advises: the cookie cache, joins, and the indexes that its migrations make.
import { betterAuth, type BetterAuthOptions } from "better-auth";
import { organization } from "better-auth/plugins";
import { createAccessControl } from "better-auth/plugins/access";
import { adminAc, defaultStatements, memberAc } from "better-auth/plugins/organization/access";
import type pg from "pg";

const post = ["read", "create", "update", "delete"] as const;
const ac = createAccessControl({ ...defaultStatements, post });
const roles = {
  owner: ac.newRole({ ...adminAc.statements, post: [...post] }),
  member: ac.newRole(memberAc.statements),
};

/** With the cookie cache, a session that was ended goes on working until that cookie expires. */
export function createAuth(database: pg.Pool, cookieCache: boolean) {
  return betterAuth({
    database,
    baseURL: "http://127.0.0.1",
    secret: process.env.AUTH_SECRET,
    telemetry: { enabled: false },
    rateLimit: { enabled: false },
    emailAndPassword: { enabled: true },
    session: { cookieCache: { enabled: cookieCache, maxAge: 30 * 60 } },
    advanced: { useSecureCookies: false, database: { joins: true } },
    plugins: [organization({ ac, roles, dynamicAccessControl: { enabled: true } })],
  } satisfies BetterAuthOptions);
}
