import type { ReactNode } from "react";
import { DeadLink } from "@/components/account/dead-link";
import { NewAccountForm } from "@/components/account/new-account-form";

import { PageHeader } from "@/components/ui/layout";
import { orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Finish signing up" };

export default async function CompleteSignUpPage({
  searchParams,
}: PageProps<"/sign-up/complete">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const request = await orNull(
    queries().fetchQuery(trpc.account.previewLink.queryOptions({ token, purpose: "signUp" })),
  );
  if (!request) return <DeadLink again="/sign-up" />;
  return (
    <>
      <PageHeader title="Finish signing up" description={`You will sign in as ${request.email}.`} />
      <NewAccountForm token={token} email={request.email} action="Create account" />
    </>
  );
}
