import { readSessionToken, readViewAs } from "./cookie";

export interface Credentials {
  readonly token?: string;
  /** An API key's secret. With one, the cookies are not looked at. */
  readonly key?: string;
  /** An open stream checks its session, which is not a use of it. */
  readonly passive?: boolean;
  readonly viewAs?: ReturnType<typeof readViewAs>;
}

export function readKey(headers: Headers): string | undefined {
  return /^Bearer(\s.*)?$/i
    .exec(headers.get("authorization") ?? "")?.[0]
    .slice("Bearer".length)
    .trim();
}

export const readCookies = (headers: Headers): Credentials => ({
  token: readSessionToken(headers),
  viewAs: readViewAs(headers),
});

export function readCredentials(headers: Headers): Credentials {
  const key = readKey(headers);
  return key === undefined ? readCookies(headers) : { key };
}
