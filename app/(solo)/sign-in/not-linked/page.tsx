import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { PageHeader } from "@/components/ui/layout";
import { safeReturnPath, withReturnPath } from "@/lib/return-path";

export const metadata = { title: "Link it first" };

export default async function NotLinkedPage({
  searchParams,
}: PageProps<"/sign-in/not-linked">): Promise<ReactNode> {
  const wanted = (await searchParams).next;
  const next = wanted ? safeReturnPath(wanted) : "/account";
  return (
    <>
      <PageHeader
        title="That address already has an account"
        description="It is not linked to this provider, and we never link by address alone."
      />
      <ol className="mb-6 grid list-decimal gap-1.5 pl-5">
        <li>Sign in the way you did before, or by a mailed link.</li>
        <li>Open “Your account” from the menu under your name.</li>
        <li>Under “Other ways in”, link the provider.</li>
      </ol>
      <div className="flex gap-2">
        <ButtonLink look="primary" href={withReturnPath("/sign-in", next)}>
          Sign in
        </ButtonLink>
        <ButtonLink href={withReturnPath("/sign-in/by-mail", next)}>Mail me a link</ButtonLink>
      </div>
    </>
  );
}
