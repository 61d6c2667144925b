import { randomUUID } from "node:crypto";
import { readSessionToken, writeSessionToken } from "../auth/cookie";
import { identifyOnce, type Identify, type OrgSet } from "../auth/identity";
import { startSession } from "../auth/sessions";

export interface Context {
  readonly requestId: string;
  /** What the log says about this request. */
  readonly trace: { userId?: string };
  readonly identify: Identify;
  /** Starts a session and sets its cookie on the response. */
  readonly signIn: (userId: string) => Promise<void>;
}

interface Options {
  headers: Headers;
  responseHeaders?: Headers;
  requestId?: string;
  expected?: () => Promise<OrgSet>;
}

export function createContext({
  headers,
  responseHeaders,
  requestId = randomUUID(),
  expected,
}: Options): Context {
  return {
    requestId,
    trace: {},
    identify: identifyOnce(readSessionToken(headers), expected ?? (() => Promise.resolve([]))),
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
