/** Where people land when they were going nowhere in particular. */
export const homePath = "/home";

const anyOrigin = "http://site.invalid";

/** A path on this site, whatever `wanted` holds: browsers read `//host`, `/\host` and `/.//host` as other sites. */
export function safeReturnPath(wanted: unknown): string {
  if (typeof wanted !== "string" || !/^\/(?![/\\])[^\p{Cc}]*$/u.test(wanted)) return homePath;
  const { pathname, search } = new URL(wanted, anyOrigin);
  return pathname.startsWith("//") ? homePath : pathname + search;
}

export function withReturnPath<Page extends string>(
  page: Page,
  path: string | null | undefined,
): Page | `${Page}?${string}` {
  return path && path !== homePath ? `${page}?next=${encodeURIComponent(path)}` : page;
}
