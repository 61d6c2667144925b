import type { ReactNode } from "react";
import { AuditList } from "@/components/audit/audit-list";
import { paged } from "@/lib/paging";
import { Hydrate, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Audit log" };

export default async function AuditPage({ params }: PageProps<"/o/[org]/audit">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:audit");
  await queries().prefetchInfiniteQuery(trpc.audit.list.infiniteQueryOptions({ orgId: page.org.id }, paged));
  return (
    <Hydrate>
      <AuditList />
    </Hydrate>
  );
}
