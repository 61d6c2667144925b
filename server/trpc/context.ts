import { randomUUID } from "node:crypto";
import { readSessionToken, writeSessionToken, writeViewAs } from "../auth/cookie";
import { readCredentials, type Credentials } from "../auth/credentials";
import { identifyOnce, loadIdentity, type Identify, type Identity, type OrgSet } from "../auth/identity";
import { startSession } from "../auth/sessions";

export interface Context {
  readonly requestId: string;
  /** What the log says about this request. */
  readonly trace: { userId?: string };
  readonly identify: Identify;
  /** For a stream, which outlives what it first loaded. A view as a role is left out. */
  readonly identifyAgain: () => Promise<Identity | null>;
  /** Starts or ends a view as a role, by a cookie on the response. */
  readonly viewAs: (view: Credentials["viewAs"]) => void;
  /** Starts a session and sets its cookie on the response. */
  readonly signIn: (userId: string) => Promise<void>;
}

interface Options {
  headers: Headers;
  credentials?: Credentials;
  responseHeaders?: Headers;
  requestId?: string;
  expected?: () => Promise<OrgSet>;
}

export function createContext({
  headers,
  credentials = readCredentials(headers),
  responseHeaders,
  requestId = randomUUID(),
  expected,
}: Options): Context {
  return {
    requestId,
    trace: {},
    identifyAgain: () => loadIdentity({ token: credentials.token }, "all"),
    viewAs: (view) => responseHeaders && writeViewAs(responseHeaders, view),
    identify: identifyOnce(credentials, expected ?? (() => Promise.resolve([]))),
    async signIn(userId) {
      if (!responseHeaders) return;
      const { token, expiresAt } = await startSession(userId, readSessionToken(headers));
      writeSessionToken(responseHeaders, token, expiresAt);
    },
  };
}

/** The organization that an input names, before validation. Anything that is not an id names none. */
export function orgsNamedIn(input: unknown): string[] {
  const orgId = (input as { orgId?: unknown } | null | undefined)?.orgId;
  return typeof orgId === "string" && /^[\w-]{1,64}$/.test(orgId) ? [orgId] : [];
}
