import { prisma } from "../db/unrestricted";

/** Expired invitations stay, so that an admin can send them again. */
export async function deleteExpired(): Promise<void> {
  const where = { expiresAt: { lt: new Date() } };
  await prisma().session.deleteMany({ where });
  await prisma().signUpRequest.deleteMany({ where });
}
