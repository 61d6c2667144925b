import Link from "next/link";
import type { ReactNode } from "react";
import { SignOutButton } from "@/components/account/sign-out-button";
import { PasteInvitationForm } from "@/components/invitation/accept-form";
import { PendingInvitations } from "@/components/invitation/pending-invitations";
import { CreateOrgForm } from "@/components/org/create-org-form";
import { BackLink, PageHeader } from "@/components/ui/layout";
import { Hydrate, queries, requireUser, trpc } from "@/server/pages";

export const metadata = { title: "Create or join an organization" };

export default async function WelcomePage(): Promise<ReactNode> {
  const { user, memberships } = await requireUser();
  await queries().prefetchQuery(trpc.invitation.pending.queryOptions());
  return (
    <>
      {memberships.length > 0 && <BackLink href="/home">Back</BackLink>}
      <Hydrate>
        <PendingInvitations withDomains />
      </Hydrate>
      <PageHeader
        title="Create an organization"
        description="You will be its Owner, and can invite others."
      />
      <CreateOrgForm />
      <h2 className="mt-8 mb-4 border-t pt-8 text-base font-semibold">Or join one</h2>
      <PasteInvitationForm />
      <div className="mt-8 flex items-center justify-between gap-3 border-t pt-5">
        <Link href="/account" className="link truncate">
          {user.email}
        </Link>
        <SignOutButton />
      </div>
    </>
  );
}
