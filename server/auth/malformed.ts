import { parseCookie } from "cookie";
import type { NextRequest } from "next/server";
import { z } from "zod";
import { settings } from "../settings";
import { sessionCookie } from "./cookie";
import { providerNames } from "./provider-names";

const storable = z.string().refine((text) => !text.includes("\0") && text.isWellFormed());
// Each provider checks its own fields, and refuses a bad one as it would a wrong one.
const fieldsSchema = z
  .object({ callbackUrl: storable.optional() })
  .catchall(z.union([z.string(), z.boolean(), z.number(), z.null()]));

export type Fields = z.output<typeof fieldsSchema>;

/** The fields that next-auth will read, from a form or from JSON, or undefined if they are malformed. Of a repeated field it takes the last. */
export async function readFields(request: Request): Promise<Fields | undefined> {
  const isJson = request.headers.get("content-type")?.includes("application/json");
  const fields: unknown = isJson
    ? await request.json().catch(() => null)
    : Object.fromEntries(new URLSearchParams(await request.text()));
  return fieldsSchema.safeParse(fields).data;
}

export const routeOf = ({ nextUrl }: NextRequest): (string | undefined)[] =>
  nextUrl.pathname.split("/").filter(Boolean).slice(2);

function isWebAddress(url: string): boolean {
  const base = url.startsWith("/") ? settings().APP_URL : undefined;
  return URL.canParse(url, base) && /^https?:/.test(new URL(url, base).protocol);
}

/** What is wrong with the address or cookies, where next-auth would blame its own configuration, mostly with a 500. */
export function findMalformed(request: NextRequest): string | undefined {
  const { searchParams } = request.nextUrl;
  const cookies = parseCookie(request.headers.get("cookie") ?? "");
  const remembered = cookies[sessionCookie().name.replace("session-token", "callback-url")];
  if ([...searchParams.getAll("callbackUrl"), remembered].some((url) => url && !isWebAddress(url)))
    return "The return address is not valid.";
  // It is copied into a Location header as it is.
  if (searchParams.getAll("error").some((error) => /[^ -~]/.test(error))) return "There is no such error.";

  const [action, provider] = routeOf(request);
  const needsProvider = action === "callback" || (action === "signin" && request.method === "POST");
  const known = ["credentials", "link", ...Object.keys(providerNames())];
  if ((needsProvider || provider) && !known.includes(provider ?? ""))
    return "There is no such way to sign in.";
  return undefined;
}
