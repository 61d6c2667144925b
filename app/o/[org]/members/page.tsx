import type { ReactNode } from "react";
import { MemberList } from "@/components/member/member-list";
import { paged } from "@/lib/paging";
import { Hydrate, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Members" };

export default async function MembersPage({ params }: PageProps<"/o/[org]/members">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:member");
  const options = trpc.member.list.infiniteQueryOptions({ orgId: page.org.id }, paged);
  await Promise.all([queries().prefetchInfiniteQuery(options), prefetchRoles(page)]);
  return (
    <Hydrate>
      <MemberList />
    </Hydrate>
  );
}
