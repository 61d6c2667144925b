import type { ReactNode } from "react";
import { DeadLink } from "@/components/account/dead-link";
import { ConfirmEmailForm } from "@/components/account/link-forms";
import { PageHeader } from "@/components/ui/layout";
import { orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Confirm your new address" };

export default async function ConfirmEmailPage({
  searchParams,
}: PageProps<"/confirm-email">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const link = await orNull(
    queries().fetchQuery(trpc.account.previewLink.queryOptions({ token, purpose: "changeEmail" })),
  );
  if (!link) return <DeadLink again="/account" />;
  return (
    <>
      <PageHeader title="Confirm your new address" description={`Your account will move to ${link.email}.`} />
      <ConfirmEmailForm token={token} />
    </>
  );
}
