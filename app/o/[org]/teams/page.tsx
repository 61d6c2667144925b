import type { ReactNode } from "react";
import { TeamList } from "@/components/team/team-list";
import { Hydrate, prefetchTeams, requirePage } from "@/server/pages";

export const metadata = { title: "Teams" };

export default async function TeamsPage({ params }: PageProps<"/o/[org]/teams">): Promise<ReactNode> {
  await prefetchTeams(await requirePage((await params).org, "read:team"));
  return (
    <Hydrate>
      <TeamList />
    </Hydrate>
  );
}
