import { SaxesParser } from "saxes";
import { vi } from "vitest";
import type { Prisma } from "@/server/db/generated/client";
import { prisma } from "@/server/db/unrestricted";

export const site = "http://localhost:3000";

/** The public routes with caches of their own, as in another process. */
export async function startInstance() {
  vi.resetModules();
  const feed = await import("@/app/blog/[org]/feed.xml/route");
  const image = await import("@/app/blog/[org]/[id]/image.png/route");
  const sitemap = await import("@/app/sitemap.xml/route");
  const { findBlog } = await import("@/server/features/blog/version");
  const { findPost, listPosts } = await import("@/server/features/blog/posts");
  const instance = {
    feed: (org: string, headers = {}) =>
      feed.GET(new Request(site, { headers }), { params: Promise.resolve({ org }) }),
    image: (org: string, id: string, headers = {}) =>
      image.GET(new Request(site, { headers }), { params: Promise.resolve({ org, id }) }),
    sitemap: (url = `${site}/sitemap.xml`) => sitemap.GET(new Request(url)),
    list: (org: string, page?: number) => findBlog(org).then((blog) => blog && listPosts(blog, page)),
    post: (org: string, id: string) => findBlog(org).then((blog) => blog && findPost(blog, id)),
    /** The addresses in each part of the sitemap. */
    async crawl() {
      const parts = await textsAt(await instance.sitemap(), "sitemap/loc");
      return Promise.all(parts.map(async (url) => textsAt(await instance.sitemap(url), "url/loc")));
    },
    /** Everywhere that this post is served. */
    async placesOf(org: string, id: string) {
      const places = {
        page: await instance.post(org, id),
        list: (await instance.list(org))?.posts.some((post) => post.id === id),
        feed: (await (await instance.feed(org)).text()).includes(id),
        image: (await instance.image(org, id)).ok,
        sitemap: (await instance.crawl()).flat().includes(`${site}/blog/${org}/${id}`),
      };
      return Object.entries(places).flatMap(([place, served]) => (served ? place : []));
    },
  };
  return instance;
}

export const everywhere = ["page", "list", "feed", "image", "sitemap"];

/** The text of the elements whose path ends so. It throws unless the document is well-formed. */
export async function textsAt(response: Response, path: string) {
  const parser = new SaxesParser();
  const open: string[] = [];
  const texts: string[] = [];
  const isWanted = () => open.join("/").endsWith(path);
  const append = (text: string) => isWanted() && texts.push(texts.pop() + text);
  parser.on("opentag", ({ name }) => open.push(name) && isWanted() && texts.push(""));
  parser.on("closetag", () => open.pop());
  parser.on("text", append);
  parser.on("cdata", append);
  parser.write(await response.clone().text()).close();
  return texts;
}

export const publish = (orgId: string, post: Partial<Prisma.PostCreateManyInput> = {}) =>
  prisma().post.create({
    data: { orgId, title: "A title", body: "A text.", status: "published", visibility: "public", ...post },
  });

/** Titled 1, 2, 3 and so on, oldest first. */
export const publishMany = (orgId: string, count: number) => prisma().$executeRaw`
  INSERT INTO "Post" (id, "orgId", title, body, status, visibility, "publishedAt")
  SELECT gen_random_uuid(), ${orgId}, n, '', 'published', 'public', now() + n * interval '1 second'
  FROM generate_series(1, ${count}::int) n`;
