import type { Route } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ProviderButtons } from "@/components/account/provider-buttons";
import { RequestLinkForm } from "@/components/account/request-link-form";
import { safeReturnPath } from "@/lib/return-path";
import { providerNames } from "@/server/auth/provider-names";
import { inboxFolder } from "@/server/mail/outbox";
import { currentSession } from "@/server/pages";

export const metadata = { title: "Sign up" };

export default async function SignUpPage({ searchParams }: PageProps<"/sign-up">): Promise<ReactNode> {
  const next = safeReturnPath((await searchParams).next);
  if (await currentSession()) redirect(next as Route);
  return (
    <RequestLinkForm purpose="requestSignUp" next={next} hasInbox={inboxFolder() !== undefined}>
      <ProviderButtons providers={providerNames()} next={next} noWallet />
    </RequestLinkForm>
  );
}
