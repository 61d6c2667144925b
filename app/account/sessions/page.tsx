import type { ReactNode } from "react";
import { SessionList } from "@/components/account/session-list";
import { paged } from "@/lib/paging";
import { Hydrate, queries, requireUser, trpc } from "@/server/pages";

export const metadata = { title: "Sessions" };

export default async function SessionsPage(): Promise<ReactNode> {
  await requireUser();
  await queries().prefetchInfiniteQuery(trpc.session.list.infiniteQueryOptions({}, paged));
  return (
    <Hydrate>
      <SessionList />
    </Hydrate>
  );
}
