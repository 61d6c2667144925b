import type { ReactNode } from "react";
import { PostList } from "@/components/post/post-list";
import { paged } from "@/lib/paging";
import { postFilter } from "@/lib/schemas/post";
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
  return (
    <Hydrate>
      <PostList />
    </Hydrate>
  );
}
