import type { ReactNode } from "react";
import { ImportForm } from "@/components/import/import-form";
import { InvitationsHeader } from "@/components/invitation/invitations-header";
import { Hydrate, prefetchRoles, requirePage } from "@/server/pages";

export const metadata = { title: "Import invitations" };

export default async function ImportPage({
  params,
}: PageProps<"/o/[org]/invitations/import">): Promise<ReactNode> {
  const page = await requirePage((await params).org, "create:invitation");
  await prefetchRoles(page);
  return (
    <Hydrate>
      <InvitationsHeader />
      <ImportForm />
    </Hydrate>
  );
}
