// Organizations that are all alike, written by SQL, so that a million rows take seconds.
import type pg from "pg";
import { builtInRoles } from "@/lib/scopes/built-in-roles";
import { connect } from "@/server/db/pool";

export const each = { members: 10, posts: 100, auditEntries: 30 };

/** Every member but the first, who is the Owner, has this role. It is the organization's own, and has row and field rules. */
export const readerScopes = [
  "read:post:published",
  "read:post:own",
  "read:member",
  "read:team",
  "read:audit",
];

export const orgIdOf = (org: number): string => `org-${org}`;
export const userIdOf = (org: number, seat: number): string => `user-${org}-${seat}`;
export const cookieOf = (userId: string): string => `authjs.session-token=token-${userId}`;

const postId = (turn: number, org: number): string => `post-${String(turn).padStart(3, "0")}-${org}`;

/** The ids of the posts that this member may read, the newest first. It must agree with the SQL below. */
export function readablePosts(org: number, seat: number, matching?: RegExp): string[] {
  return Array.from({ length: each.posts }, (_, index) => each.posts - 1 - index)
    .filter(
      (turn) => (turn % 3 === 2 || turn % each.members === seat) && (matching?.test(`Post ${turn}`) ?? true),
    )
    .map((turn) => postId(turn, org));
}

/** A session for each user who has none, whose token `cookieOf` knows. */
export const signInEveryone = `
  INSERT INTO "Session" (id, "tokenHash", "userId", "expiresAt")
  SELECT id, translate(encode(sha256(('token-' || id)::bytea), 'base64'), '+/=', '-_'), id, now() + interval '1 day' FROM "User"
  ON CONFLICT DO NOTHING`;

const rowsOf = (orgs: number): string => `
  CREATE TEMP TABLE org AS SELECT n AS org, 'org-' || n AS id FROM generate_series(0, ${orgs - 1}) n;
  CREATE TEMP TABLE seat AS SELECT id AS "orgId", seat, 'user-' || org || '-' || seat AS id
    FROM generate_series(0, ${each.members - 1}) seat, org ORDER BY seat, org;
  INSERT INTO "Organization" (id, slug, name) SELECT id, id, 'Organization ' || org FROM org;
  INSERT INTO "User" (id, email, name) SELECT id, id || '@example.test', 'Person ' || seat FROM seat;
  ${signInEveryone};
  INSERT INTO "Role" (id, "orgId", key, name, "builtIn") SELECT id || '-' || key, id, key, initcap(key), key <> 'reader'
    FROM org, unnest('{${builtInRoles.map(({ key }) => key).join()},reader}'::text[]) key;
  INSERT INTO "RoleScope" SELECT id, id || '-reader', scope FROM org, unnest('{${readerScopes.join()}}'::text[]) scope;
  INSERT INTO "Membership" (id, "orgId", "userId", "searchText") SELECT id, "orgId", id, 'Person ' || seat || ' ' || id || '@example.test' FROM seat;
  INSERT INTO "MembershipRole" SELECT "orgId", id, "orgId" || CASE seat WHEN 0 THEN '-owner' ELSE '-reader' END FROM seat;
  INSERT INTO "Post" (id, "orgId", title, body, status, "authorId", "editorNotes")
    SELECT 'post-' || lpad(turn::text, 3, '0') || '-' || org, id, 'Post ' || turn, repeat('Some text. ', 20),
      (ARRAY['draft', 'review', 'published'])[turn % 3 + 1]::"PostStatus", 'user-' || org || '-' || turn % ${each.members}, 'Notes'
    FROM generate_series(0, ${each.posts - 1}) turn, org ORDER BY turn, org;
  INSERT INTO "AuditEntry" (id, "orgId", action, "actorId", "actorName", "targetId")
    SELECT 'entry-' || lpad(turn::text, 3, '0') || '-' || org, id, 'post.publish', 'user-' || org || '-0', 'Person 0',
      'post-' || lpad((turn * 3 + 2)::text, 3, '0') || '-' || org
    FROM generate_series(0, ${each.auditEntries - 1}) turn, org ORDER BY turn, org`;

/** Triggers are off meanwhile, and foreign keys are checked once at the end. */
async function inBulk(client: pg.Client, sql: string): Promise<void> {
  const { rows } = await client.query<{ before: string; after: string }>(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I, DISABLE TRIGGER USER;', conrelid::regclass, conname) AS before,
      format('ALTER TABLE %s ADD CONSTRAINT %I %s, ENABLE TRIGGER USER;', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS after
    FROM pg_constraint WHERE contype = 'f' AND connamespace = 'public'::regnamespace`);
  await client.query(
    `${rows.map(({ before }) => before).join("")} ${sql}; ${rows.map(({ after }) => after).join("")}`,
  );
}

/** `more` is further SQL to load with it. */
export async function fill(connectionString: string, orgs: number, more = ""): Promise<void> {
  const client = await connect({ connectionString });
  await inBulk(client, `${rowsOf(orgs)}; ${more}`);
  await client.query("VACUUM ANALYZE").finally(() => client.end());
}
