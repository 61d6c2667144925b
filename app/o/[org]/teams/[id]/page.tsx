import type { Metadata } from "next";
import type { ReactNode } from "react";
import { TeamView } from "@/components/team/team-view";
import { paged } from "@/lib/paging";
import { Hydrate, orNotFound, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export async function generateMetadata({ params }: PageProps<"/o/[org]/teams/[id]">): Promise<Metadata> {
  const { org } = await requirePage((await params).org, "read:team");
  const { name } = await orNotFound(
    queries().ensureQueryData(trpc.team.get.queryOptions({ orgId: org.id, id: (await params).id })),
  );
  return { title: `${name} team` };
}

export default async function TeamPage({ params }: PageProps<"/o/[org]/teams/[id]">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:team");
  const orgId = page.org.id;
  const { id } = await orNotFound(
    queries().fetchQuery(trpc.team.get.queryOptions({ orgId, id: (await params).id })),
  );
  await Promise.all([
    queries().prefetchInfiniteQuery(trpc.member.list.infiniteQueryOptions({ orgId, teamId: id }, paged)),
    prefetchRoles(page),
  ]);
  return (
    <Hydrate>
      <TeamView id={id} />
    </Hydrate>
  );
}
