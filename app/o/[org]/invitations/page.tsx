import type { ReactNode } from "react";
import { InvitationList } from "@/components/invitation/invitation-list";
import { paged } from "@/lib/paging";
import { Hydrate, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Invitations" };

export default async function InvitationsPage({
  params,
}: PageProps<"/o/[org]/invitations">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:invitation");
  const options = trpc.invitation.list.infiniteQueryOptions({ orgId: page.org.id }, paged);
  await Promise.all([queries().prefetchInfiniteQuery(options), prefetchRoles(page)]);
  return (
    <Hydrate>
      <InvitationList />
    </Hydrate>
  );
}
