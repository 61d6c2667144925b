// Next's own sitemap.ts cannot write an index, and fixes its list of parts while building.
import { nothingHere, revalidated } from "./revalidated";
import { settings } from "./settings";
import { escapeMarkup } from "./xml";

export interface SitemapEntry {
  path: string;
  modified?: Date;
}

export interface SitemapSource {
  /** The names of its parts, which no other source may use. */
  parts(): Promise<string[]>;
  /** At most 50,000, and none for a name that is not its own. */
  entries(part: string): Promise<SitemapEntry[]>;
}

/** The protocol's limit, for an index too. */
const mostEntries = 50_000;

export const fixedPages = (paths: string[]): SitemapSource => ({
  parts: () => Promise.resolve(["pages"]),
  entries: (part) => Promise.resolve(part === "pages" ? paths.map((path) => ({ path })) : []),
});

function toXml(root: string, tag: string, entries: SitemapEntry[]): string {
  const lines = entries.slice(0, mostEntries).map(({ path, modified }) => {
    const lastmod = modified ? `<lastmod>${modified.toISOString()}</lastmod>` : "";
    return `<${tag}><loc>${escapeMarkup(settings().APP_URL + path)}</loc>${lastmod}</${tag}>`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>
<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
${lines.join("\n")}
</${root}>
`;
}

/** The index, or with `?part=` one part. Parts share its path because a sitemap may list only what lies below it. */
export async function serveSitemap(request: Request, sources: SitemapSource[]): Promise<Response> {
  const type = "application/xml; charset=utf-8";
  const part = new URL(request.url).searchParams.get("part");
  if (part === null) {
    const names = (await Promise.all(sources.map((source) => source.parts()))).flat();
    const parts = names.map((name) => ({ path: `/sitemap.xml?part=${encodeURIComponent(name)}` }));
    return revalidated(request, type, toXml("sitemapindex", "sitemap", parts));
  }
  const entries = (await Promise.all(sources.map((source) => source.entries(part)))).flat();
  return entries.length > 0 ? revalidated(request, type, toXml("urlset", "url", entries)) : nothingHere();
}
