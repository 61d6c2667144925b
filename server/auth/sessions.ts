import { prisma } from "../db/unrestricted";
import { fromNow, hashToken, hours, mintToken } from "./token";

export const sessionLifetime = hours(30 * 24);

/** `replacing` is the token that the browser held before, which ends here. */
export async function startSession(
  userId: string,
  replacing?: string,
): Promise<{ token: string; expiresAt: Date }> {
  const { token, hash } = mintToken();
  const expiresAt = fromNow(sessionLifetime);
  await prisma().session.create({ data: { tokenHash: hash, userId, expiresAt } });
  if (replacing) await endSession(replacing);
  return { token, expiresAt };
}

export async function endSession(token: string): Promise<void> {
  await prisma().session.deleteMany({ where: { tokenHash: hashToken(token) } });
}

/** Signs the user out everywhere, from their next request on. */
export async function endAllSessions(userId: string): Promise<void> {
  await prisma().session.deleteMany({ where: { userId } });
}
