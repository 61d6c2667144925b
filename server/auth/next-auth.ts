import { TRPCError } from "@trpc/server";
import NextAuth, { type NextAuthConfig } from "next-auth";
import type { Provider } from "next-auth/providers";
import Credentials from "next-auth/providers/credentials";
import type { Session as AppSession } from "@/lib/access";
import { safeReturnPath, withReturnPath } from "@/lib/return-path";
import { signedInput, tokenInput } from "@/lib/schemas/account";
import { failureOf } from "../db/failure";
import { prisma } from "../db/unrestricted";
import { log } from "../log";
import { settings } from "../settings";
import { createAdapter, type LoadedUser } from "./adapter";
import { readReturnUrl, readSessionToken, sessionCookie } from "./cookie";
import { takeRequest } from "./email-token";
import { isRecent, loadIdentity } from "./identity";
import { findLinkedUser, type Link } from "./linked-accounts";
import { signInWithPassword } from "./password";
import { oauthProviders } from "./providers";
import { sessionLifetime, startSession, type StartedSession } from "./sessions";
import { findWalletUser } from "./wallet";

declare module "next-auth" {
  interface Session extends AppSession {
    user: AppSession["user"];
  }
}

/** The ways in that need no other site. Emailed links come here by POST: next-auth's own email provider uses its token up on GET. */
function credentialProviders(headers: Headers): Provider[] {
  const provider = (
    id: string,
    fields: string[],
    signIn: (given: unknown) => Promise<StartedSession | null>,
  ): Provider =>
    Credentials({
      id,
      credentials: Object.fromEntries(fields.map((field) => [field, {}])),
      // next-auth hands this id to `jwt.encode`, and puts what that returns into the cookie.
      authorize: (given) => signIn(given).then((session) => session && { id: session.token }),
    });

  async function byLink(given: unknown): Promise<StartedSession | null> {
    const token = tokenInput.safeParse(given).data?.token ?? "";
    return prisma()
      .$transaction(async (db) =>
        startSession((await takeRequest(db, token, "signIn")).userId, headers, { db }),
      )
      .catch((error: unknown) => (error instanceof TRPCError ? null : Promise.reject(error as Error)));
  }

  async function byWallet(given: unknown): Promise<StartedSession | null> {
    const { data } = signedInput.safeParse(given);
    const userId = data && (await findWalletUser(data));
    return userId ? startSession(userId, headers) : null;
  }

  return [
    provider("credentials", ["email", "password"], (given) => signInWithPassword(given, headers)),
    provider("link", ["token"], byLink),
    ...(settings().AUTH_ETHEREUM === "on" ? [provider("ethereum", ["message", "signature"], byWallet)] : []),
  ];
}

/** Where a provider's account must not go on to next-auth, which would sign up, sign in or link without asking. */
async function findObstacle(
  headers: Headers,
  account: Link,
  email: string | null | undefined,
): Promise<string | undefined> {
  const [owner, identity] = await Promise.all([
    findLinkedUser(account),
    loadIdentity({ token: readSessionToken(headers) }, []),
  ]);
  if (identity) {
    if (owner) return owner.id === identity.session.user.id ? undefined : "/account?error=LinkedElsewhere";
    return isRecent(identity) ? undefined : "/account?error=NotRecent";
  }
  if (owner) return undefined;
  const next = withReturnPath("/sign-in", safeReturnPath(readReturnUrl(headers)));
  if (!email) return `${next}${next.includes("?") ? "&" : "?"}error=Unverified`;
  return (await prisma().user.count({ where: { email } })) > 0
    ? next.replace("/sign-in", "/sign-in/not-linked")
    : undefined;
}

const callersFaults = new Set([
  "CredentialsSignin",
  "MissingCSRF",
  "UnknownAction",
  "InvalidProvider",
  "InvalidCheck",
]);

/** The requests in which next-auth met a database that was away. It tells only its logger, and answers as if it had been refused. */
export const metOutage = new WeakSet<Request>();

function config(request: Request | undefined): NextAuthConfig {
  process.env.AUTH_URL = settings().APP_URL;
  const headers = request?.headers ?? new Headers();
  let arriving: Link;
  return {
    adapter: createAdapter(headers, () => arriving),
    secret: settings().AUTH_SECRET,
    trustHost: true,
    // The adapter implies database sessions. Naming that strategy is refused while credentials are the only provider.
    session: { maxAge: sessionLifetime / 1000 },
    cookies: { sessionToken: sessionCookie() },
    // next-auth's own pages would not work under the API's content security policy.
    pages: { signIn: "/sign-in", error: "/sign-in", signOut: "/account", verifyRequest: "/sign-in" },
    providers: [...credentialProviders(headers), ...oauthProviders()],
    jwt: { encode: ({ token }) => token?.sub ?? "", decode: () => null },
    callbacks: {
      async signIn({ user, account }) {
        if (!account || account.type === "credentials") return true;
        arriving = {
          provider: account.provider,
          subject: account.providerAccountId,
          label: user.email ?? user.name ?? "",
        };
        return (await findObstacle(headers, arriving, user.email)) ?? true;
      },
      redirect: ({ url, baseUrl }) =>
        baseUrl + safeReturnPath(url.startsWith(`${baseUrl}/`) ? url.slice(baseUrl.length) : url),
      session: ({ session, user }) => ({
        ...(user as LoadedUser).session,
        expires: new Date(session.expires).toISOString(),
      }),
    },
    logger: {
      error(err) {
        const { type = "", cause } = err as { type?: string; cause?: { err?: unknown } };
        if (request && failureOf(cause?.err ?? err) === "unavailable") metOutage.add(request);
        if (callersFaults.has(type)) log().info({ reason: type }, "refused a sign-in");
        else log().error({ reason: type, err: cause?.err ?? err }, "sign-in failed");
      },
      warn: (code) => log().warn({ reason: code }, "next-auth warns"),
      // It would print whole requests.
      debug: () => undefined,
    },
  };
}

export const { handlers, auth } = NextAuth(config);
