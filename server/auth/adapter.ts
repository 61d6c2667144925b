import type { Adapter, AdapterUser } from "next-auth/adapters";
import type { Session } from "@/lib/access";
import { prisma } from "../db/unrestricted";
import { loadIdentity } from "./identity";
import { findLinkedUser, link, type Link } from "./linked-accounts";
import { endSession, startSession } from "./sessions";

export type LoadedUser = AdapterUser & { session: Session };

const toAdapterUser = (user: { id: string; email: string } | null): AdapterUser | null =>
  user && { id: user.id, email: user.email, emailVerified: null };

// next-auth demands these of every adapter, and calls them only for what is not configured here.
const unsupported = (): never => {
  throw new Error("This sign-in method is not set up.");
};

/** For one request. `arriving` is the provider's account, once the `signIn` callback has let it through. */
export function createAdapter(headers: Headers, arriving: () => Link): Adapter {
  let isNew = false;
  return {
    async getSessionAndUser(sessionToken) {
      const identity = await loadIdentity({ token: sessionToken }, "all");
      if (!identity?.expiresAt) return null;
      const { session, expiresAt } = identity;
      const user: LoadedUser = { ...session.user, emailVerified: null, session };
      return { user, session: { sessionToken, userId: user.id, expires: expiresAt } };
    },
    async createSession({ userId }) {
      const { token, expiresAt } = await startSession(userId, headers);
      return { sessionToken: token, userId, expires: expiresAt };
    },
    deleteSession: endSession,
    // A session's end is fixed when it starts.
    updateSession: () => null,

    getUserByAccount: async ({ provider, providerAccountId }) =>
      toAdapterUser(await findLinkedUser({ provider, subject: providerAccountId })),
    getUserByEmail: async (email) => toAdapterUser(await prisma().user.findFirst({ where: { email } })),
    // With its link in one statement, so that no account is ever left with no way in.
    async createUser({ email, name }) {
      const { id } = await prisma().user.create({
        data: { email, name: name ?? email, linkedAccounts: { create: arriving() } },
      });
      isNew = true;
      return { id, email, emailVerified: null };
    },
    async linkAccount({ userId }) {
      if (!isNew)
        await prisma().$transaction(async (tx) =>
          link(tx, await tx.user.findFirstOrThrow({ where: { id: userId } }), arriving()),
        );
    },
    getUser: unsupported,
    updateUser: unsupported,
  };
}
