import { LRUCache } from "lru-cache";
import { toWhere } from "@/lib/access/where";
import { models } from "@/lib/generated/models";
import { visitorAccess } from "@/lib/visitor";
import { prisma } from "@/server/db/unrestricted";
import { megabyte } from "@/server/http";
import { allBlogs } from "./version";

const known = new LRUCache<string, { version: string; count: number }>({
  maxSize: 16 * megabyte,
  sizeCalculation: ({ version }, id) => id.length + version.length + 150,
});

/**
 * The visitor's client serves one organization, and a statement for each would be thousands. So this
 * compiles the same rule without an organization, and reads nothing but counts.
 */
async function countPublicPosts(orgIds: string[]): Promise<Map<string, number>> {
  if (orgIds.length === 0) return new Map();
  const visitor = visitorAccess("");
  const listable = visitor.rules("read:post").filter(({ byId }) => !byId);
  const readable = toWhere(models.Post, visitor.rowsOf(models.Post, listable));
  const groups = await prisma().post.groupBy({
    by: ["orgId"],
    // Past a point, one pass over the index is quicker than a search for each.
    where: { AND: [readable, orgIds.length > 1000 ? {} : { orgId: { in: orgIds } }] },
    _count: true,
  });
  return new Map(groups.map(({ orgId, _count }) => [orgId, _count]));
}

/** Each blog that has public posts, and how many. Only those whose version has changed are counted again. */
export async function listBlogs(): Promise<{ slug: string; count: number }[]> {
  const blogs = (await allBlogs()).map((blog) => {
    const entry = known.get(blog.id);
    return { ...blog, count: entry?.version === blog.version ? entry.count : undefined };
  });
  const stale = blogs.filter(({ count }) => count === undefined);
  const counts = await countPublicPosts(stale.map(({ id }) => id));
  for (const blog of stale) {
    blog.count = counts.get(blog.id) ?? 0;
    known.set(blog.id, { version: blog.version, count: blog.count });
  }
  return blogs.flatMap(({ slug, count }) => (count ? { slug, count } : []));
}
