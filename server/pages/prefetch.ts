// Lists that several pages use for names and choices, if the member may read them.
import { paged } from "@/lib/paging";
import { queries, trpc } from "./data";
import type { PageAccess } from "./require-page";

export async function prefetchRoles({ org, access }: PageAccess): Promise<void> {
  if (access.canSome("read:role"))
    await queries().prefetchInfiniteQuery(trpc.role.list.infiniteQueryOptions({ orgId: org.id }, paged));
}

export async function prefetchTeams({ org, access }: PageAccess): Promise<void> {
  if (access.canSome("read:team"))
    await queries().prefetchInfiniteQuery(trpc.team.list.infiniteQueryOptions({ orgId: org.id }, paged));
}
