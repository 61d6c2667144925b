import type { ReactNode } from "react";
import { EditRole } from "@/components/role/role-editors";
import { asJson, Hydrate, orNotFound, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export const metadata = { title: "Role" };

export default async function RolePage({ params }: PageProps<"/o/[org]/roles/[id]">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:role");
  const role = await orNotFound(
    queries().fetchQuery(trpc.role.get.queryOptions({ orgId: page.org.id, id: (await params).id })),
  );
  await prefetchRoles(page);
  return (
    <Hydrate>
      <EditRole role={asJson(role)} />
    </Hydrate>
  );
}
