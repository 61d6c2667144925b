import type { ReactNode } from "react";
import { NewAccountForm } from "@/components/account/new-account-form";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/layout";
import { orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Finish signing up" };

export default async function CompleteSignUpPage({
  searchParams,
}: PageProps<"/sign-up/complete">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const request = await orNull(queries().fetchQuery(trpc.account.previewSignUp.queryOptions({ token })));
  if (!request) {
    return (
      <>
        <PageHeader title="This link no longer works" description="It has been used, or it has expired." />
        <div className="flex gap-2">
          <ButtonLink look="primary" href="/sign-up">
            Get a new link
          </ButtonLink>
          <ButtonLink href="/sign-in">Sign in</ButtonLink>
        </div>
      </>
    );
  }
  return (
    <>
      <PageHeader title="Finish signing up" description={`You will sign in as ${request.email}.`} />
      <NewAccountForm token={token} email={request.email} action="Create account" />
    </>
  );
}
