import Bowser from "bowser";
import { prisma, type Transaction } from "../db/unrestricted";
import { readSessionToken } from "./cookie";
import { fromNow, hashToken, hours, minutes, mintToken } from "./token";

export const sessionLifetime = hours(30 * 24);
export const idleLifetime = hours(7 * 24);
/** How long after signing in a sensitive change is allowed, and how long a second factor may take. */
export const recentSignIn = minutes(10);
/** A session's last use is written no more often than this. */
export const touchInterval = minutes(5);

export interface StartedSession {
  token: string;
  expiresAt: Date;
}

export async function hasSecondFactor(userId: string, db: Transaction = prisma()): Promise<boolean> {
  return (await db.secondFactor.count({ where: { userId, confirmed: true } })) > 0;
}

/** Known names only, so nothing that a client made up is shown. */
function deviceOf(userAgent: string | null): string {
  const { browser, os } = Bowser.parse(userAgent?.slice(0, 400) || "unknown");
  const known = Object.values(Bowser.BROWSER_MAP).includes(browser.name ?? "") ? browser.name : undefined;
  return [known, os.name].filter(Boolean).join(" on ") || "Unknown device";
}

/**
 * Every way of signing in ends here, so none can skip the second factor. The session that the browser
 * held before ends.
 */
export async function startSession(
  userId: string,
  headers = new Headers(),
  { db = prisma(), secondFactorPassed = false }: { db?: Transaction; secondFactorPassed?: boolean } = {},
): Promise<StartedSession> {
  const { token, hash } = mintToken();
  const pending = !secondFactorPassed && (await hasSecondFactor(userId, db));
  const expiresAt = fromNow(pending ? recentSignIn : sessionLifetime);
  await db.session.create({
    data: { tokenHash: hash, userId, pending, expiresAt, device: deviceOf(headers.get("user-agent")) },
  });
  const replaced = readSessionToken(headers);
  if (replaced) await endSession(replaced, db);
  return { token, expiresAt };
}

/** The user who has shown a first factor with this token, and still owes the second. */
export async function findPendingUser(token: string | undefined): Promise<string | undefined> {
  if (!token) return undefined;
  return (
    await prisma().session.findFirst({
      where: { tokenHash: hashToken(token), pending: true, expiresAt: { gt: new Date() } },
    })
  )?.userId;
}

export async function endSession(token: string, db: Transaction = prisma()): Promise<void> {
  await db.session.deleteMany({ where: { tokenHash: hashToken(token) } });
}

/** Signs the user out everywhere, or everywhere else, from their next request on. */
export async function endAllSessions(
  userId: string,
  exceptId = "",
  db: Transaction = prisma(),
): Promise<void> {
  await db.session.deleteMany({ where: { userId, id: { not: exceptId } } });
}
