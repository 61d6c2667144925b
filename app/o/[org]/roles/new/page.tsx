import type { ReactNode } from "react";
import { NewRole } from "@/components/role/role-editors";
import { asJson, Hydrate, orNull, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "New role" };

export default async function NewRolePage({
  params,
  searchParams,
}: PageProps<"/o/[org]/roles/new">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "create:role");
  const { copy } = await searchParams;
  const copies = typeof copy === "string" && page.access.canSome("read:role");
  const original = copies
    ? await orNull(queries().fetchQuery(trpc.role.get.queryOptions({ orgId: page.org.id, id: copy })))
    : null;
  await prefetchRoles(page);
  return (
    <Hydrate>
      <NewRole key={original?.id} original={asJson(original)} />
    </Hydrate>
  );
}
