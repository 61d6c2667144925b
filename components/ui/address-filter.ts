/** A list's filter lives in the address, so that it can be shared and survives a reload. */
export function setFilter(name: string, value: string): void {
  const url = new URL(window.location.href);
  if (value) url.searchParams.set(name, value);
  else url.searchParams.delete(name);
  window.history.replaceState(null, "", url);
}

/** Reads `?search=` as the `search` schema does, which would bring all of zod to the browser. */
export function searchIn(params: URLSearchParams): string | undefined {
  const search = params.get("search")?.trim();
  return search !== undefined && search.length <= 200 ? search : undefined;
}
