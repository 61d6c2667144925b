import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PostView } from "@/components/post/post-view";
import { Hydrate, orNotFound, queries, requirePage, trpc } from "@/server/pages";

export async function generateMetadata({ params }: PageProps<"/o/[org]/posts/[id]">): Promise<Metadata> {
  const { org } = await requirePage((await params).org, "read:post");
  const { title } = await orNotFound(
    queries().ensureQueryData(trpc.post.get.queryOptions({ orgId: org.id, id: (await params).id })),
  );
  return { title };
}

export default async function PostPage({ params }: PageProps<"/o/[org]/posts/[id]">): Promise<ReactNode> {
  const { org } = await requirePage((await params).org, "read:post");
  const { id } = await orNotFound(
    queries().fetchQuery(trpc.post.get.queryOptions({ orgId: org.id, id: (await params).id })),
  );
  return (
    <Hydrate>
      <PostView id={id} />
    </Hydrate>
  );
}
