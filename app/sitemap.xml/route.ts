import { blogSitemap } from "@/server/features/blog/sitemap"; // example
import { fixedPages, serveSitemap } from "@/server/sitemap";

export function GET(request: Request): Promise<Response> {
  const sources = [fixedPages(["/"])];
  sources.push(blogSitemap); // example
  return serveSitemap(request, sources);
}
