import type { ReactNode } from "react";
import { ApiKeyList } from "@/components/api-key/api-key-list";
import { paged } from "@/lib/paging";
import { Hydrate, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "API keys" };

export default async function ApiKeysPage({ params }: PageProps<"/o/[org]/api-keys">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:api-key");
  await queries().prefetchInfiniteQuery(trpc.apiKey.list.infiniteQueryOptions({ orgId: page.org.id }, paged));
  return (
    <Hydrate>
      <ApiKeyList />
    </Hydrate>
  );
}
