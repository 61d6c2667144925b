import type { ReactNode } from "react";
import { RequestLinkForm } from "@/components/account/request-link-form";
import { safeReturnPath } from "@/lib/return-path";
import { inboxFolder } from "@/server/mail/outbox";

export const metadata = { title: "Reset your password" };

export default async function ForgotPasswordPage({
  searchParams,
}: PageProps<"/forgot-password">): Promise<ReactNode> {
  const next = safeReturnPath((await searchParams).next);
  return (
    <RequestLinkForm purpose="requestPasswordReset" next={next} hasInbox={inboxFolder() !== undefined} />
  );
}
