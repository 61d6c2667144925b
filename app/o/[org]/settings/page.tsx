import type { ReactNode } from "react";
import { OrgSettings } from "@/components/org/settings";
import { Hydrate, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Settings" };

export default async function SettingsPage({ params }: PageProps<"/o/[org]/settings">): Promise<ReactNode> {
  const { org } = await requirePage((await params).org);
  await queries().prefetchQuery(trpc.access.usage.queryOptions({ orgId: org.id }));
  return (
    <Hydrate>
      <OrgSettings />
    </Hydrate>
  );
}
