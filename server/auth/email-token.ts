import type { TRPCError } from "@trpc/server";
import type { Invitation, SignUpRequest } from "../db/generated/client";
import { prisma, type Transaction } from "../db/unrestricted";
import { badInput } from "../errors";
import { settings } from "../settings";
import { hashToken, mintToken } from "./token";

export const badLink = (): TRPCError =>
  badInput("This link has been used, has expired or is not valid.", "token");

/** Called as the mail is sent, so that no raw token rests in the queue. A retry mints another for the same record. */
export async function mintLink(
  page: string,
  owner: { signUpId: string } | { invitationId: string },
): Promise<string> {
  const { token, hash } = mintToken();
  await prisma().emailToken.create({ data: { hash, ...owner } });
  return `${settings().APP_URL}${page}?token=${token}`;
}

/** The record behind a live token. Looking changes nothing: a token is used up by deleting its record. */
export async function findLink(
  db: Transaction,
  token: string,
): Promise<{ signUp: SignUpRequest | null; invitation: Invitation | null }> {
  const live = { expiresAt: { gt: new Date() } };
  const found = await db.emailToken.findFirst({
    where: { hash: hashToken(token), OR: [{ signUp: live }, { invitation: live }] },
    select: { signUp: true, invitation: true },
  });
  if (!found) throw badLink();
  return found;
}
