import NextAuth, { type NextAuthConfig } from "next-auth";
import type { Adapter, AdapterUser } from "next-auth/adapters";
import Credentials from "next-auth/providers/credentials";
import type { Session as AppSession } from "@/lib/access";
import { log } from "../log";
import { settings } from "../settings";
import { readSessionToken, sessionCookie } from "./cookie";
import { loadIdentity } from "./identity";
import { checkCredentials } from "./password";
import { endSession, sessionLifetime, startSession } from "./sessions";

declare module "next-auth" {
  interface Session extends AppSession {
    user: AppSession["user"];
  }
}

type LoadedUser = AdapterUser & { session: AppSession };

// next-auth demands these of every adapter, and calls them only for providers that are not configured.
// Accounts start from a proven mailbox, in server/features/account.
const unsupported = (): never => {
  throw new Error("This sign-in method is not set up.");
};

const adapter: Adapter = {
  async getSessionAndUser(sessionToken) {
    const identity = await loadIdentity({ token: sessionToken }, "all");
    if (!identity?.expiresAt) return null;
    const { session, expiresAt } = identity;
    const user: LoadedUser = { ...session.user, emailVerified: null, session };
    return { user, session: { sessionToken, userId: user.id, expires: expiresAt } };
  },
  deleteSession: endSession,
  // A session's end is fixed when it starts.
  updateSession: () => null,
  createSession: unsupported,
  createUser: unsupported,
  getUser: unsupported,
  getUserByEmail: unsupported,
  getUserByAccount: unsupported,
  updateUser: unsupported,
  linkAccount: unsupported,
};

function config(request: Request | undefined): NextAuthConfig {
  process.env.AUTH_URL = settings().APP_URL;
  return {
    adapter,
    secret: settings().AUTH_SECRET,
    trustHost: true,
    // The adapter implies database sessions. Naming that strategy is refused while credentials are the only provider.
    session: { maxAge: sessionLifetime / 1000 },
    cookies: { sessionToken: sessionCookie() },
    pages: { signIn: "/sign-in", error: "/sign-in" },
    providers: [
      Credentials({
        credentials: { email: {}, password: {} },
        async authorize(credentials) {
          const id = await checkCredentials(credentials);
          return id ? { id } : null;
        },
      }),
    ],
    jwt: {
      // The credentials provider puts whatever this returns into the cookie: here, a database session's token.
      async encode({ token }) {
        if (!token?.sub) throw new Error("A session needs a user.");
        return (await startSession(token.sub, request && readSessionToken(request.headers))).token;
      },
      decode: () => null,
    },
    callbacks: {
      session: ({ session, user }) => ({
        ...(user as LoadedUser).session,
        expires: new Date(session.expires).toISOString(),
      }),
    },
    logger: {
      error(err) {
        if ((err as { type?: string }).type === "CredentialsSignin") log().info("refused a sign-in");
        else log().error({ err }, "sign-in failed");
      },
    },
  };
}

export const { handlers, auth } = NextAuth(config);
