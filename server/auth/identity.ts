import type { Session } from "@/lib/access";
import type { Credentials } from "./credentials";
import { asKey, asViewed } from "./narrow";
import { recentSignIn } from "./sessions";
import { memberOf, orgSnapshots, userSnapshot, type Member } from "./snapshots";
import { loadVersions, type OrgSet } from "./versions";

export type { OrgSet };

export interface Identity {
  readonly expiresAt: Date | null;
  /** Absent for a key. */
  readonly signIn?: { readonly sessionId: string; readonly at: Date };
  readonly key?: { readonly id: string; readonly name: string };
  /** Its memberships are those that were asked about, so none is out of date. */
  readonly session: Session;
  readonly members: ReadonlyMap<string, Member>;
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
