import type { Metadata } from "next";
import type { ReactNode } from "react";
import { BlogPost } from "@/components/blog/blog-post";
import { postMetadata } from "@/server/features/blog/metadata";
import { requirePost } from "@/server/features/blog/pages";
import { parsedBody } from "@/server/features/blog/posts";

type Props = PageProps<"/blog/[org]/[id]">;

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { org, id } = await params;
  const { blog, post } = await requirePost(org, id);
  return postMetadata(blog, post);
}

export default async function BlogPostPage({ params }: Props): Promise<ReactNode> {
  const { org, id } = await params;
  const { blog, post } = await requirePost(org, id);
  return <BlogPost blog={blog} post={post} body={await parsedBody(post)} />;
}
