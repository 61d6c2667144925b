import { TRPCError } from "@trpc/server";
import { NextRequest } from "next/server";
import { failureOf } from "../db/failure";
import { retryHeaders } from "../errors";
import { bodyLimitMessage, withLimitedBody } from "../http";
import { settings } from "../settings";
import { sessionCookie } from "./cookie";
import { handlers } from "./next-auth";
import { throttle } from "./throttle";

export const { GET } = handlers;

/** next-auth's client reads the outcome from `url`. */
function refuse(status: number, error: string, message: string, headers = {}): Response {
  return Response.json({ url: `${settings().APP_URL}/sign-in?error=${error}`, message }, { status, headers });
}

/** The address that next-auth will read, from a form or from JSON. Of a repeated field it takes the last. */
async function emailIn(request: Request): Promise<string> {
  const isJson = request.headers.get("content-type")?.includes("application/json");
  const fields: unknown = isJson
    ? await request.json().catch(() => null)
    : Object.fromEntries(new URLSearchParams(await request.text()));
  const email = (fields as { email?: unknown } | null)?.email;
  return typeof email === "string" ? email.trim().toLowerCase() : "";
}

/** next-auth can answer neither 413, 429 nor 503 by itself. */
export async function POST(request: NextRequest): Promise<Response> {
  const limited = await withLimitedBody(request);
  if (!limited) return refuse(413, "TooLarge", bodyLimitMessage);
  const [action, provider] = request.nextUrl.pathname.split("/").filter(Boolean).slice(2);
  if (action !== "callback") return handlers.POST(new NextRequest(limited));
  try {
    const isPassword = provider === "credentials";
    const takeBack = await throttle(
      request.headers,
      isPassword ? "password" : "token",
      isPassword ? await emailIn(limited.clone()) : "",
    );
    const response = await handlers.POST(new NextRequest(limited));
    if (response.headers.getSetCookie().some((cookie) => cookie.startsWith(sessionCookie().name)))
      await takeBack();
    return response;
  } catch (error) {
    if (error instanceof TRPCError) return refuse(429, "TooMany", error.message, retryHeaders([error]));
    if (failureOf(error) === "unavailable")
      return refuse(503, "Unavailable", "The service cannot reach its database.");
    throw error;
  }
}
