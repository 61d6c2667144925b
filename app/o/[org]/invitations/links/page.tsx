import type { ReactNode } from "react";
import { InvitationsHeader } from "@/components/invitation/invitations-header";
import { JoinDomains } from "@/components/invitation/join-domains";
import { JoinLinks } from "@/components/invitation/join-links";
import { paged } from "@/lib/paging";
import { Hydrate, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Links and domain" };

export default async function LinksPage({
  params,
}: PageProps<"/o/[org]/invitations/links">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:invitation");
  await Promise.all([
    queries().prefetchInfiniteQuery(trpc.joinLink.list.infiniteQueryOptions({ orgId: page.org.id }, paged)),
    queries().prefetchInfiniteQuery(trpc.joinDomain.list.infiniteQueryOptions({ orgId: page.org.id }, paged)),
    prefetchRoles(page),
  ]);
  return (
    <Hydrate>
      <InvitationsHeader />
      <JoinLinks />
      <JoinDomains />
    </Hydrate>
  );
}
