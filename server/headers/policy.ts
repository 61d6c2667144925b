import { isDevelopment, settings } from "../settings";

const isHttps = (): boolean => settings().APP_URL.startsWith("https:");

/**
 * `inlineScripts` are nonces or hashes, and all that differs between pages. A client navigation keeps the
 * policy of the page where it began, so each page's policy must both serve and protect the whole app.
 */
export function contentSecurityPolicy(inlineScripts: readonly string[]): string {
  // In development React rebuilds the server's stacks with eval.
  const scripts = ["'self'", ...inlineScripts, ...(isDevelopment() ? ["'unsafe-eval'"] : [])];
  return [
    "default-src 'self'",
    `script-src ${scripts.join(" ")}`,
    // sonner inserts a style element and takes no nonce. The one that radix inserts has no fixed hash.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "frame-src 'none'",
    "base-uri 'none'",
    // Providers are reached by script, after a fetch, so no form leads off the site.
    "form-action 'self'",
    "frame-ancestors 'none'",
    ...(isHttps() ? ["upgrade-insecure-requests"] : []),
  ].join("; ");
}

/** Not in next.config.mjs with the other headers, which are fixed by a build that knows no APP_URL. */
export const transportHeaders = (): Record<string, string> =>
  isHttps() ? { "strict-transport-security": "max-age=63072000; includeSubDomains" } : {};
