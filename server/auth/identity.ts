import type { Session } from "@/lib/access";
import { pool } from "../db/unrestricted";
import { memberOf, orgSnapshots, userSnapshot, type Member } from "./snapshots";
import { hashToken } from "./token";

/** The organizations that a request asks about: some by id, or all of the user's. */
export type OrgSet = readonly string[] | "all";

export interface Identity {
  readonly expiresAt: Date;
  /** Its memberships are those that were asked about, so none is out of date. */
  readonly session: Session;
  readonly members: ReadonlyMap<string, Member>;
}

interface Versions {
  userId: string;
  expiresAt: Date;
  user: string;
  orgs: Record<string, string> | null;
}

const versionsOf = (orgFilter: string): string => `
  SELECT s."userId", s."expiresAt", u."accessVersion" AS "user",
    (SELECT json_object_agg(id, "accessVersion") FROM "Organization" WHERE ${orgFilter}) AS orgs
  FROM "Session" s JOIN "User" u ON u.id = s."userId"
  WHERE s."tokenHash" = $1 AND s."expiresAt" > now()`;

const namedOrgs = versionsOf("id = ANY($2)");
const allOrgs = versionsOf(`id IN (SELECT "orgId" FROM "Membership" WHERE "userId" = u.id)`);

/** Who holds this token and what they may do: one statement, unless a version has changed. */
export async function loadIdentity(token: string | undefined, wanted: OrgSet): Promise<Identity | null> {
  if (!token) return null;
  const hash = hashToken(token);
  const { rows } = await (wanted === "all"
    ? pool().query<Versions>(allOrgs, [hash])
    : pool().query<Versions>(namedOrgs, [hash, wanted]));
  const [versions] = rows;
  const snapshot = versions && (await userSnapshot(versions.userId, versions.user));
  if (!snapshot) return null;

  const orgs = await orgSnapshots(
    Object.entries(versions.orgs ?? {}).filter(([id]) => snapshot.memberships.has(id)),
  );
  orgs.sort((a, b) => a.name.localeCompare(b.name, "en") || a.id.localeCompare(b.id));
  const members = orgs.flatMap((org) => memberOf(snapshot, org) ?? []);
  return {
    expiresAt: versions.expiresAt,
    session: { user: snapshot.user, memberships: members.map(({ membership }) => membership) },
    members: new Map(members.map((member) => [member.membership.orgId, member])),
  };
}

export type Identify = (wanted: OrgSet) => Promise<Identity | null>;

/** For one request. `expected` names all that its calls will ask about, so that a whole batch shares one load. */
export function identifyOnce(token: string | undefined, expected: () => Promise<OrgSet>): Identify {
  let first: Promise<{ loaded: OrgSet; identity: Identity | null }> | undefined;
  return async (wanted) => {
    first ??= expected().then(async (others) => {
      const loaded = others === "all" || wanted === "all" ? "all" : [...new Set([...others, ...wanted])];
      return { loaded, identity: await loadIdentity(token, loaded) };
    });
    const { loaded, identity } = await first;
    const covered = loaded === "all" || (wanted !== "all" && wanted.every((id) => loaded.includes(id)));
    return covered ? identity : loadIdentity(token, wanted);
  };
}
