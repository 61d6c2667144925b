import type { Metadata } from "next";
import type { ReactNode } from "react";
import { BlogIndex } from "@/components/blog/blog-index";
import { blogMetadata } from "@/server/features/blog/metadata";
import { requirePosts } from "@/server/features/blog/pages";

type Props = PageProps<"/blog/[org]">;

export async function generateMetadata({ params, searchParams }: Props): Promise<Metadata> {
  const { blog, page } = await requirePosts((await params).org, (await searchParams).page);
  return blogMetadata(blog, page);
}

export default async function BlogPage({ params, searchParams }: Props): Promise<ReactNode> {
  return <BlogIndex {...await requirePosts((await params).org, (await searchParams).page)} />;
}
