import { safeReturnPath } from "@/lib/return-path";
import { badLink, findLink } from "@/server/auth/email-token";
import { hashPassword } from "@/server/auth/password";
import { fromNow, hours } from "@/server/auth/token";
import { prisma, type Transaction } from "@/server/db/unrestricted";
import { conflict } from "@/server/errors";
import { enqueue } from "@/server/jobs/enqueue";
import { redeemInvitation } from "../invitation/accept";

export const signUpHours = 24;

/** Does the same whether or not the address has an account. Only the mail differs. */
export async function requestSignUp(email: string, returnTo: string | undefined): Promise<void> {
  await prisma().$transaction(async (tx) => {
    const { id } = await tx.signUpRequest.create({
      data: { email, returnTo: safeReturnPath(returnTo), expiresAt: fromNow(hours(signUpHours)) },
    });
    await enqueue(tx, "mail-sign-up", { id });
  });
}

export async function previewSignUp(token: string): Promise<{ email: string }> {
  const { signUp } = await findLink(prisma(), token);
  if (!signUp) throw badLink();
  return { email: signUp.email };
}

interface NewUser {
  id: string;
  email: string;
  name: string;
}

async function createUser(
  tx: Transaction,
  email: string,
  name: string,
  hash: string,
): Promise<NewUser | undefined> {
  const [user] = await tx.user.createManyAndReturn({
    data: { email, name },
    select: { id: true, email: true, name: true },
    skipDuplicates: true,
  });
  if (!user) return undefined;
  await tx.password.create({ data: { userId: user.id, hash } });
  await tx.signUpRequest.deleteMany({ where: { email } });
  return user;
}

/** Takes a sign-up token, or an invitation's, which also joins. `next` is where the person was going. */
export async function completeSignUp(input: {
  token: string;
  name: string;
  password: string;
}): Promise<{ user: NewUser; next: string }> {
  const { signUp } = await findLink(prisma(), input.token);
  const hash = await hashPassword(input.password);

  return prisma().$transaction(async (tx) => {
    if (signUp) {
      // The address is unique, so of two requests with one token only one makes the user.
      const user = await createUser(tx, signUp.email, input.name, hash);
      if (!user) throw badLink();
      return { user, next: safeReturnPath(signUp.returnTo) };
    }
    const { user, org } = await redeemInvitation(tx, { token: input.token }, async (email) => {
      const created = await createUser(tx, email, input.name, hash);
      if (!created) throw conflict("This address already has an account. Sign in to accept the invitation.");
      return created;
    });
    return { user, next: `/o/${org.slug}` };
  });
}
