import type { ReactNode } from "react";
import { RequestLinkForm } from "@/components/account/request-link-form";
import { safeReturnPath } from "@/lib/return-path";
import { inboxFolder } from "@/server/mail/outbox";

export const metadata = { title: "Sign in by mail" };

export default async function SignInByMailPage({
  searchParams,
}: PageProps<"/sign-in/by-mail">): Promise<ReactNode> {
  const next = safeReturnPath((await searchParams).next);
  return <RequestLinkForm purpose="requestSignInLink" next={next} hasInbox={inboxFolder() !== undefined} />;
}
