import { providerNames } from "@/server/auth/provider-names";
import { idleLifetime } from "@/server/auth/sessions";
import { fromNow } from "@/server/auth/token";
import { prisma } from "@/server/db/unrestricted";
import { notFound } from "@/server/errors";
import type { UserContext } from "@/server/trpc";

export interface Overview {
  hasPassword: boolean;
  /** Null with no second factor. */
  recoveryCodesLeft: number | null;
  linked: { id: string; provider: string; label: string; createdAt: Date }[];
  providers: Record<string, string>;
  signedInRecently: boolean;
}

export async function describeAccount({ session, signedInRecently }: UserContext): Promise<Overview> {
  const { password, secondFactor, linkedAccounts } = await prisma().user.findFirstOrThrow({
    where: { id: session.user.id },
    include: {
      password: true,
      secondFactor: true,
      linkedAccounts: {
        select: { id: true, provider: true, label: true, createdAt: true },
        orderBy: { id: "asc" },
      },
    },
  });
  const recoveryCodesLeft = secondFactor?.confirmed ? secondFactor.recoveryHashes.length : null;
  return {
    hasPassword: password !== null,
    recoveryCodesLeft,
    linked: linkedAccounts,
    providers: providerNames(),
    signedInRecently,
  };
}

export interface SessionView {
  id: string;
  device: string;
  lastUsedAt: Date;
  createdAt: Date;
  current: boolean;
}

export async function listSessions(
  { session, sessionId }: UserContext,
  after: string | null | undefined,
  take: number,
): Promise<SessionView[]> {
  const rows = await prisma().session.findMany({
    where: {
      userId: session.user.id,
      pending: false,
      expiresAt: { gt: new Date() },
      lastUsedAt: { gt: fromNow(-idleLifetime) },
      ...(after && { id: { lt: after } }),
    },
    select: { id: true, device: true, lastUsedAt: true, createdAt: true },
    orderBy: { id: "desc" },
    take,
  });
  return rows.map((row) => ({ ...row, current: row.id === sessionId }));
}

export async function endOwnSession(userId: string, id: string): Promise<{ id: string }> {
  const { count } = await prisma().session.deleteMany({ where: { userId, id } });
  if (count === 0) throw notFound("session");
  return { id };
}
