import type { ReactNode } from "react";
import { BlogLink } from "@/components/blog/blog-link";
import { PostList } from "@/components/post/post-list";
import { paged } from "@/lib/paging";
import { postFilter } from "@/lib/schemas/post";
import { listPosts } from "@/server/features/blog/posts";
import { findBlog } from "@/server/features/blog/version";
import { Hydrate, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Posts" };

export default async function PostsPage({
  params,
  searchParams,
}: PageProps<"/o/[org]/posts">): Promise<ReactNode> {
  const { org } = await requirePage((await params).org, "read:post");
  const filter = postFilter.parse(await searchParams);
  await queries().prefetchInfiniteQuery(
    trpc.post.list.infiniteQueryOptions({ orgId: org.id, ...filter }, paged),
  );
  const blog = await findBlog(org.slug);
  const hasBlog = blog && (await listPosts(blog));
  return (
    <Hydrate>
      <PostList />
      {hasBlog && <BlogLink slug={org.slug} />}
    </Hydrate>
  );
}
