// The one statement of a request: whether its token or key is good, and the versions of what it may do.
import DataLoader from "dataloader";
import { pool } from "../db/unrestricted";
import type { Credentials } from "./credentials";
import { idleLifetime, touchInterval } from "./sessions";
import { hashToken } from "./token";

/** The organizations that a request asks about: some by id, or all of the user's. */
export type OrgSet = readonly string[] | "all";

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

// LIMIT keeps the planner to one index lookup for each question, whatever it guesses their number to be.
const ofSessions = `
  SELECT asked.turn, found.* FROM json_to_recordset($1) AS asked (turn int, hash text, orgs text[]), LATERAL (
    SELECT s.id AS "sessionId", s."userId", s."expiresAt", s."createdAt", s."lastUsedAt", u."accessVersion" AS "user", (
      SELECT json_object_agg(wanted, (SELECT "accessVersion" FROM "Organization" WHERE id = wanted))
      FROM unnest(coalesce(asked.orgs, ARRAY(SELECT "orgId" FROM "Membership" WHERE "userId" = u.id))) wanted
    ) AS orgs
    FROM "Session" s JOIN "User" u ON u.id = s."userId"
    WHERE s."tokenHash" = asked.hash AND s."expiresAt" > now() AND NOT s.pending LIMIT 1
  ) found`;

/**
 * The requests of one turn of the event loop share a statement. It is sent after the last of them has
 * arrived, and nothing is kept, so each still sees every change that was made before it began.
 */
const sessions = new DataLoader<{ hash: string; orgs?: readonly string[] }, Versions | undefined>(
  async (questions) => {
    const asked = JSON.stringify(questions.map((question, turn) => ({ ...question, turn })));
    const { rows } = await pool().query<Versions & { turn: number }>(ofSessions, [asked]);
    const answers = new Map(rows.map((row) => [row.turn, row]));
    return questions.map((_, turn) => answers.get(turn));
  },
  { cache: false, maxBatchSize: 100, batchScheduleFn: (send) => setImmediate(send) },
);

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

export async function loadVersions(
  { token, key, passive }: Credentials,
  wanted: OrgSet,
): Promise<Versions | undefined> {
  if (key !== undefined) return (await pool().query<Versions>(ofKey, [hashToken(key)])).rows[0];
  if (!token) return undefined;
  const versions = await sessions.load({
    hash: hashToken(token),
    orgs: wanted === "all" ? undefined : wanted,
  });
  if (!versions) return undefined;
  const idle = Date.now() - versions.lastUsedAt.getTime();
  if (idle > idleLifetime) return undefined;
  if (idle > touchInterval && !passive)
    await pool().query('UPDATE "Session" SET "lastUsedAt" = now() WHERE id = $1', [versions.sessionId]);
  return versions;
}
