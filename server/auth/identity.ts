import type { Session } from "@/lib/access";
import { pool } from "../db/unrestricted";
import type { Credentials } from "./credentials";
import { asKey, asViewed } from "./narrow";
import { idleLifetime, recentSignIn, touchInterval } from "./sessions";
import { memberOf, orgSnapshots, userSnapshot, type Member } from "./snapshots";
import { hashToken } from "./token";

/** The organizations that a request asks about: some by id, or all of the user's. */
export type OrgSet = readonly string[] | "all";

export interface Identity {
  readonly expiresAt: Date | null;
  /** Absent for a key. */
  readonly signIn?: { readonly sessionId: string; readonly at: Date };
  readonly key?: { readonly id: string; readonly name: string };
  /** Its memberships are those that were asked about, so none is out of date. */
  readonly session: Session;
  readonly members: ReadonlyMap<string, Member>;
}

interface Versions {
  userId: string;
  sessionId?: string;
  createdAt: Date;
  lastUsedAt: Date;
  expiresAt: Date | null;
  key?: { id: string; name: string; scopes: string[] };
  user: string;
  orgs: Record<string, string> | null;
}

const versionsOf = (orgFilter: string): string => `
  SELECT s.id AS "sessionId", s."userId", s."expiresAt", s."createdAt", s."lastUsedAt", u."accessVersion" AS "user",
    (SELECT json_object_agg(id, "accessVersion") FROM "Organization" WHERE ${orgFilter}) AS orgs
  FROM "Session" s JOIN "User" u ON u.id = s."userId"
  WHERE s."tokenHash" = $1 AND s."expiresAt" > now() AND NOT s.pending`;

const namedOrgs = versionsOf("id = ANY($2)");
const allOrgs = versionsOf(`id IN (SELECT "orgId" FROM "Membership" WHERE "userId" = u.id)`);

// The last use is written at most once a minute. SKIP LOCKED keeps a busy key's requests from waiting on each other.
const ofKey = `
  WITH key AS (SELECT * FROM "ApiKey" WHERE "secretHash" = $1 AND ("expiresAt" IS NULL OR "expiresAt" > now())),
    used AS (
      UPDATE "ApiKey" SET "lastUsedAt" = now() WHERE id IN (
        SELECT id FROM "ApiKey" WHERE id = (SELECT id FROM key) AND ("lastUsedAt" IS NULL OR "lastUsedAt" < now() - interval '1 minute')
        FOR NO KEY UPDATE SKIP LOCKED
      )
    )
  SELECT m."userId", key."expiresAt", u."accessVersion" AS "user", json_build_object(o.id, o."accessVersion") AS orgs,
    json_build_object('id', key.id, 'name', key.name, 'scopes', key.scopes) AS key
  FROM key JOIN "Membership" m ON m.id = key."holderId" JOIN "User" u ON u.id = m."userId" JOIN "Organization" o ON o.id = key."orgId"`;

async function loadVersions(
  { token, key, passive }: Credentials,
  wanted: OrgSet,
): Promise<Versions | undefined> {
  const secret = key ?? token;
  if (!secret) return undefined;
  const [sql, ...more] = key ? [ofKey] : wanted === "all" ? [allOrgs] : [namedOrgs, wanted];
  const [versions] = (await pool().query<Versions>(sql, [hashToken(secret), ...more])).rows;
  if (!versions?.sessionId) return versions;
  const idle = Date.now() - versions.lastUsedAt.getTime();
  if (idle > idleLifetime) return undefined;
  if (idle > touchInterval && !passive)
    await pool().query('UPDATE "Session" SET "lastUsedAt" = now() WHERE id = $1', [versions.sessionId]);
  return versions;
}

/** Who is asking and what they may do: one statement, unless a version has changed. */
export async function loadIdentity(credentials: Credentials, wanted: OrgSet): Promise<Identity | null> {
  const versions = await loadVersions(credentials, wanted);
  const snapshot = versions && (await userSnapshot(versions.userId, versions.user));
  if (!snapshot) return null;

  const orgs = await orgSnapshots(
    Object.entries(versions.orgs ?? {}).filter(([id]) => snapshot.memberships.has(id)),
  );
  orgs.sort((a, b) => a.name.localeCompare(b.name, "en") || a.id.localeCompare(b.id));
  const { key } = versions;
  const members = orgs
    .flatMap((org) => memberOf(snapshot, org) ?? [])
    .map((member) =>
      key ? asKey(snapshot.user, member, key.scopes) : asViewed(snapshot.user, member, credentials.viewAs),
    );
  return {
    expiresAt: versions.expiresAt,
    signIn: versions.sessionId ? { sessionId: versions.sessionId, at: versions.createdAt } : undefined,
    key: key && { id: key.id, name: key.name },
    session: { user: snapshot.user, memberships: members.map(({ membership }) => membership) },
    members: new Map(members.map((member) => [member.membership.orgId, member])),
  };
}

export const isRecent = ({ signIn }: Identity): boolean =>
  signIn !== undefined && Date.now() - signIn.at.getTime() < recentSignIn;

export type Identify = (wanted: OrgSet) => Promise<Identity | null>;

/** For one request. `expected` names all that its calls will ask about, so that a whole batch shares one load. */
export function identifyOnce(credentials: Credentials, expected: () => Promise<OrgSet>): Identify {
  let first: Promise<{ loaded: OrgSet; identity: Identity | null }> | undefined;
  return async (wanted) => {
    first ??= expected().then(async (others) => {
      const loaded = others === "all" || wanted === "all" ? "all" : [...new Set([...others, ...wanted])];
      return { loaded, identity: await loadIdentity(credentials, loaded) };
    });
    const { loaded, identity } = await first;
    const covered = loaded === "all" || (wanted !== "all" && wanted.every((id) => loaded.includes(id)));
    return covered ? identity : loadIdentity(credentials, wanted);
  };
}
