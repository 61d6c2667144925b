import { settings } from "./settings";

export const megabyte = 1024 * 1024;
export const bodyLimitMessage = "A request can hold at most 1 MB, and an import 5 MB.";

/** The request with its body read, or null as soon as that passes the limit. A chunked body declares no length. */
export async function withLimitedBody(request: Request, bodyLimit = megabyte): Promise<Request | null> {
  if (!request.body) return request;
  if (Number(request.headers.get("content-length")) > bodyLimit) return null;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = request.body.getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > bodyLimit) return null;
    chunks.push(read.value);
  }
  const { url, method, headers, signal } = request;
  return new Request(url, { method, headers, signal, body: Buffer.concat(chunks) });
}

/** Whether a browser sent this from another site's page. Programs send no `Origin`, and hold no one else's cookie. */
export function isForeign({ headers }: Request): boolean {
  const origin = headers.get("origin");
  if (origin === null) return headers.get("sec-fetch-site") === "cross-site";
  const site = new URL(settings().APP_URL);
  return origin !== site.origin && origin !== `${site.protocol}//${headers.get("host")}`;
}

/** Lets the sites in API_ORIGINS call with a key. Cookies are never allowed across sites. */
export function withCors(request: Request, response: Response): Response {
  const origin = request.headers.get("origin");
  const { API_ORIGINS } = settings();
  if (API_ORIGINS.length > 0) response.headers.append("vary", "origin");
  if (origin && API_ORIGINS.includes(origin)) {
    response.headers.set("access-control-allow-origin", origin);
    response.headers.set("access-control-allow-methods", "GET, POST");
    response.headers.set("access-control-allow-headers", "authorization, content-type, trpc-accept");
    response.headers.set("access-control-expose-headers", "x-request-id");
    response.headers.set("access-control-max-age", "600");
  }
  return response;
}

export const preflight = (request: Request): Response =>
  withCors(request, new Response(null, { status: 204 }));
