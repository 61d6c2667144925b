import type { ReactNode } from "react";
import { RoleList } from "@/components/role/role-list";
import { Hydrate, prefetchRoles, requirePage } from "@/server/pages";

export const metadata = { title: "Roles" };

export default async function RolesPage({ params }: PageProps<"/o/[org]/roles">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "read:role");
  await prefetchRoles(page);
  return (
    <Hydrate>
      <RoleList />
    </Hydrate>
  );
}
