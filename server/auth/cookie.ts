import { parseCookie, stringifySetCookie } from "cookie";
import { settings } from "../settings";

interface SessionCookie {
  name: string;
  options: { httpOnly: true; sameSite: "lax"; path: "/"; secure: boolean };
}

export function sessionCookie(): SessionCookie {
  const secure = settings().APP_URL.startsWith("https:");
  return {
    name: `${secure ? "__Secure-" : ""}authjs.session-token`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure },
  };
}

export function readSessionToken(headers: Headers): string | undefined {
  return parseCookie(headers.get("cookie") ?? "")[sessionCookie().name];
}

export function writeSessionToken(headers: Headers, token: string, expires: Date): void {
  const { name, options } = sessionCookie();
  headers.append("set-cookie", stringifySetCookie({ name, value: token, ...options, expires }));
}
