// Nothing here says what is public. The visitor's client applies read:post:public from lib/scopes/post.ts.
import type { Root } from "mdast";
import { visitorDb } from "@/server/db";
import { byContent, underVersion } from "./cache";
import { excerptOf, parseBody } from "./text";
import { isName, type Blog } from "./version";

export interface PostSummary {
  id: string;
  title: string;
  excerpt: string;
  publishedAt: Date;
  updatedAt: Date;
}

export interface PublicPost extends PostSummary {
  body: string;
}

const pageSize = 20;

const select = {
  id: true,
  title: true,
  body: true,
  publishedAt: true,
  createdAt: true,
  updatedAt: true,
} as const;

/** In the order of Post_blog_idx. */
function newestFirst(page: number, size: number) {
  const orderBy = [{ publishedAt: { sort: "desc", nulls: "last" } } as const, { id: "desc" } as const];
  return { orderBy, skip: (page - 1) * size, take: size };
}

type Row = Omit<PublicPost, "excerpt" | "publishedAt"> & { publishedAt: Date | null; createdAt: Date };

/** A post that was published in SQL may have no date of publication. */
function summarize({ id, title, body, publishedAt, createdAt, updatedAt }: Row): PostSummary {
  return { id, title, excerpt: excerptOf(body), publishedAt: publishedAt ?? createdAt, updatedAt };
}

/** Null for an empty page, so that an organization with nothing public looks like no organization. */
export function listPosts(blog: Blog, page = 1): Promise<{ posts: PostSummary[]; hasOlder: boolean } | null> {
  return underVersion(blog, ["page", page], async () => {
    const query = { ...newestFirst(page, pageSize), take: pageSize + 1, select };
    const rows = await visitorDb(blog.id).post.findMany(query);
    if (rows.length === 0) return null;
    return { posts: rows.slice(0, pageSize).map(summarize), hasOlder: rows.length > pageSize };
  });
}

export async function findPost(blog: Blog, id: string): Promise<PublicPost | null> {
  if (!isName(id)) return null;
  return underVersion(blog, ["post", id], async () => {
    const row = await visitorDb(blog.id).post.findUnique({ where: { id }, select });
    return row && { ...summarize(row), body: row.body };
  });
}

export function listPostIds(
  blog: Blog,
  page: number,
  size: number,
): Promise<{ id: string; updatedAt: Date }[]> {
  return underVersion(blog, ["ids", page, size], () =>
    visitorDb(blog.id).post.findMany({ ...newestFirst(page, size), select: { id: true, updatedAt: true } }),
  );
}

export const parsedBody = ({ body }: PublicPost): Promise<Root> =>
  byContent(["body", body], () => parseBody(body));
