import { prisma, type Transaction } from "../db/unrestricted";
import { conflict, notFound } from "../errors";
import { lockUser } from "./email-token";
import { notify } from "./notices";
import { providerNames } from "./provider-names";

export interface Link {
  provider: string;
  subject: string;
  label: string;
}

export async function findLinkedUser({
  provider,
  subject,
}: Omit<Link, "label">): Promise<{ id: string; email: string } | null> {
  return prisma().user.findFirst({
    where: { linkedAccounts: { some: { provider, subject } } },
    select: { id: true, email: true },
  });
}

export async function link(
  tx: Transaction,
  user: { id: string; email: string },
  account: Link,
): Promise<void> {
  const { count } = await tx.linkedAccount.createMany({
    data: { userId: user.id, ...account },
    skipDuplicates: true,
  });
  if (count === 0) throw conflict("This is already linked to an account.");
  await notify(tx, user.email, "linked");
}

/** A password or another working provider must remain. An emailed link does not count: it is how one recovers. */
export function unlink(
  { id: userId, email }: { id: string; email: string },
  id: string,
): Promise<{ id: string }> {
  return prisma().$transaction(async (tx) => {
    await lockUser(tx, userId);
    const { count } = await tx.linkedAccount.deleteMany({ where: { userId, id } });
    if (count === 0) throw notFound("linked account");
    const others = await tx.linkedAccount.count({
      where: { userId, provider: { in: Object.keys(providerNames()) } },
    });
    if (others + (await tx.password.count({ where: { userId } })) === 0)
      throw conflict("This is your last way in. Set a password or link another first.");
    await notify(tx, email, "unlinked");
    return { id };
  });
}
