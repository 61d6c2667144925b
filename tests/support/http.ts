import { NextRequest } from "next/server";
import * as auth from "@/app/api/auth/[...nextauth]/route";
import * as trpc from "@/app/api/trpc/[trpc]/route";

export const site = "http://localhost:3000";

async function read(response: Response) {
  return { status: response.status, headers: response.headers, body: await response.json() };
}

export async function httpQuery(path: string, input: unknown, headers: HeadersInit = {}) {
  const query = input === undefined ? "" : `?input=${encodeURIComponent(JSON.stringify(input))}`;
  return read(await trpc.GET(new Request(`${site}/api/trpc/${path}${query}`, { headers })));
}

export async function httpBatch(calls: [path: string, input: unknown][], headers: HeadersInit = {}) {
  const input = encodeURIComponent(JSON.stringify({ ...calls.map(([, value]) => value) }));
  return read(
    await trpc.GET(
      new Request(`${site}/api/trpc/${calls.map(([path]) => path)}?batch=1&input=${input}`, { headers }),
    ),
  );
}

export async function httpPost(path: string, body: BodyInit, given: HeadersInit = {}) {
  const headers = new Headers(given);
  if (!headers.has("content-type")) headers.set("content-type", "application/json");
  return read(
    await trpc.POST(
      new Request(`${site}/api/trpc/${path}`, {
        method: "POST",
        headers,
        body,
        duplex: "half",
      } as RequestInit),
    ),
  );
}

export const httpMutation = (path: string, input: unknown, headers?: HeadersInit) =>
  httpPost(path, JSON.stringify(input), headers);

export const cookiesOf = (headers: Headers) => headers.getSetCookie().map((cookie) => cookie.split(";")[0]!);

export const authGet = (action: string, cookie = "") =>
  auth.GET(new NextRequest(`${site}/api/auth/${action}`, { headers: { cookie } }));

/** Posts a form to next-auth as a browser does, with its CSRF token unless `fields` gives another. */
export async function authPost(action: string, fields: Record<string, string>, cookie = "") {
  const csrf = await authGet("csrf");
  const body = new URLSearchParams({ csrfToken: (await csrf.json()).csrfToken, ...fields });
  const headers = { cookie: [...cookiesOf(csrf.headers), cookie].join("; ") };
  return auth.POST(new NextRequest(`${site}/api/auth/${action}`, { method: "POST", headers, body }));
}

/** The session cookie, or undefined if the sign-in was refused. */
export async function signIn(email: string, password: string, cookie?: string) {
  const response = await authPost("callback/credentials", { email, password }, cookie);
  return cookiesOf(response.headers).find((pair) => /^authjs\.session-token=./.test(pair));
}
