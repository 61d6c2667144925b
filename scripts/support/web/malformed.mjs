// Refuses the requests that Next would answer with a 500, or without the usual headers.
import { everyAnswer, notAPage } from "../../../server/headers/fixed.mjs";
import { intercept } from "./intercept.mjs";

const methods = new Set(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);

/** @type {(path: string) => string | undefined} */
function decoded(path) {
  try {
    return decodeURIComponent(path);
  } catch {
    return undefined;
  }
}

/** @type {(request: import("node:http").IncomingMessage) => [status: number, reason: string] | undefined} */
function refusalOf({ method = "", url = "" }) {
  if (!methods.has(method)) return [405, "This method is not allowed."];
  const path = decoded(url.replace(/\?.*/s, ""));
  if (!path?.startsWith("/")) return [400, "This address is malformed."];
  // Next's fallback page, which always has the status 500.
  return path === "/_global-error" ? [404, "Not found."] : undefined;
}

intercept((request, response) => {
  const [status, reason] = refusalOf(request) ?? [];
  if (!status) return false;
  response.writeHead(status, { ...everyAnswer, ...notAPage, "content-type": "text/plain" }).end(reason);
  return true;
});
