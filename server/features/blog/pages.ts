import { notFound } from "next/navigation";
import { connection } from "next/server";
import { cache } from "react";
import { blogPage } from "@/lib/schemas/post";
import { findPost, listPosts } from "./posts";
import { findBlog, type Blog } from "./version";

/** A page and its metadata share one look at the version. */
const requireBlog = cache(async (slug: string): Promise<Blog> => {
  // Keeps the page out of Next's own cache, which no other instance could clear.
  await connection();
  return (await findBlog(slug)) ?? notFound();
});

export const requirePosts = cache(async (slug: string, pageParam: unknown) => {
  const page = blogPage.safeParse(pageParam).data ?? notFound();
  const blog = await requireBlog(slug);
  return { blog, page, ...((await listPosts(blog, page)) ?? notFound()) };
});

export const requirePost = cache(async (slug: string, id: string) => {
  const blog = await requireBlog(slug);
  return { blog, post: (await findPost(blog, id)) ?? notFound() };
});
