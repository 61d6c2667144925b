import type pg from "pg";
import { api, ok, type Headers } from "./client";
import { newOrg, newSession, newUser } from "./people";

export const kinds = ["session", "key", "role change", "role edit", "removal", "suspension"] as const;
export type Kind = (typeof kinds)[number];

interface Grant {
  /** With these, `team.list` succeeds until `revoke` is called. */
  headers: Headers;
  revoke(): Promise<unknown>;
}

/**
 * One way of giving and taking the right to read teams, through the instance at `site`. Each has an
 * organization to itself: a change beside it would renew the caches, and hide a revocation that did not.
 */
export async function revocable(kind: Kind, db: pg.Pool, site: string) {
  const { orgId, owner, roleId, admit } = await newOrg(db, site);
  const change = (path: string, input: object) =>
    ok(api(site, owner.headers).mutate(path, { orgId, ...input }));
  const { headers, id: userId } = await newUser(db);
  const id = kind === "removal" ? undefined : await admit(userId);
  const lesser = await change("role.create", { name: "Lesser", scopes: ["read:role"] });
  if (kind === "suspension") await change("member.suspend", { id });

  const grants: Record<Kind, () => Promise<Grant>> = {
    async session() {
      const session = await newSession(db, userId);
      return { ...session, revoke: () => ok(api(site, headers).mutate("session.end", { id: session.id })) };
    },
    async key() {
      const key = await change("apiKey.create", { name: "Key", scopes: ["read:team"] });
      return {
        headers: { authorization: `Bearer ${key.secret}` },
        revoke: () => change("apiKey.revoke", { id: key.id }),
      };
    },
    async "role change"() {
      await change("member.setRoles", { id, roleIds: [roleId] });
      return { headers, revoke: () => change("member.setRoles", { id, roleIds: [lesser.id] }) };
    },
    async "role edit"() {
      await change("role.update", { id: roleId, scopes: ["read:team"] });
      return { headers, revoke: () => change("role.update", { id: roleId, scopes: ["read:role"] }) };
    },
    async removal() {
      const id = await admit(userId);
      return { headers, revoke: () => change("member.remove", { id }) };
    },
    async suspension() {
      await change("member.restore", { id });
      return { headers, revoke: () => change("member.suspend", { id }) };
    },
  };
  return { orgId, grant: grants[kind], refusal: kind === "session" || kind === "key" ? 401 : 403 };
}
