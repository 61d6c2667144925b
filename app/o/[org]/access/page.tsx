import type { ReactNode } from "react";
import { Explorer } from "@/components/explorer/explorer";
import { paged } from "@/lib/paging";
import { catalogue } from "@/lib/scopes";
import { Hydrate, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Access explorer" };

export default async function AccessPage({ params }: PageProps<"/o/[org]/access">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "explain:access");
  const scope = catalogue.resources[0]?.rules[0]?.permission ?? "explain:access";
  await Promise.all([
    queries().prefetchInfiniteQuery(
      trpc.access.whoCan.infiniteQueryOptions({ orgId: page.org.id, scope }, paged),
    ),
    prefetchRoles(page),
  ]);
  return (
    <Hydrate>
      <Explorer firstScope={scope} />
    </Hydrate>
  );
}
