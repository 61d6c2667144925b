import type { Metadata } from "next";
import type { ReactNode } from "react";
import { EditRole } from "@/components/role/role-editors";
import { asJson, Hydrate, orNotFound, prefetchRoles, queries, requirePage, trpc } from "@/server/pages";

export async function generateMetadata({ params }: PageProps<"/o/[org]/roles/[id]">): Promise<Metadata> {
  const { org } = await requirePage((await params).org, "read:role");
  const { name } = await orNotFound(
    queries().ensureQueryData(trpc.role.get.queryOptions({ orgId: org.id, id: (await params).id })),
  );
  return { title: `${name} role` };
}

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
