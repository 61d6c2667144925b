import { safeReturnPath } from "@/lib/return-path";
import { badLink, findLink } from "@/server/auth/email-token";
import { hashPassword } from "@/server/auth/password";

import { prisma, type Transaction } from "@/server/db/unrestricted";
import { conflict } from "@/server/errors";

import { redeemInvitation } from "../invitation/accept";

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
  await tx.mailRequest.deleteMany({ where: { email } });
  return user;
}

/** Takes a sign-up token, or an invitation's, which also joins. `next` is where the person was going. */
export async function completeSignUp(input: {
  token: string;
  name: string;
  password: string;
}): Promise<{ user: NewUser; next: string }> {
  const { request: signUp } = await findLink(prisma(), input.token);
  if (signUp && signUp.purpose !== "signUp") throw badLink();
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
