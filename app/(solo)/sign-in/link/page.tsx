import type { ReactNode } from "react";
import { DeadLink } from "@/components/account/dead-link";
import { LinkSignInForm } from "@/components/account/link-forms";
import { PageHeader } from "@/components/ui/layout";
import { orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Finish signing in" };

export default async function LinkSignInPage({
  searchParams,
}: PageProps<"/sign-in/link">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const link = await orNull(
    queries().fetchQuery(trpc.account.previewLink.queryOptions({ token, purpose: "signIn" })),
  );
  if (!link) return <DeadLink again="/sign-in/by-mail" />;
  return (
    <>
      <PageHeader title="Sign in" description={`As ${link.email}.`} />
      <LinkSignInForm token={token} next={link.next} />
    </>
  );
}
