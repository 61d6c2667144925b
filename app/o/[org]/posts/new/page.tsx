import type { ReactNode } from "react";
import { NewPost } from "@/components/post/post-editors";
import { Hydrate, prefetchTeams, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "New post" };

export default async function NewPostPage({ params }: PageProps<"/o/[org]/posts/new">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "create:post");
  await Promise.all([
    prefetchTeams(page),
    queries().prefetchQuery(trpc.access.usage.queryOptions({ orgId: page.org.id })),
  ]);
  return (
    <Hydrate>
      <NewPost writable={page.access.fields("create:post")} />
    </Hydrate>
  );
}
