import type { ReactNode } from "react";
import { DeadLink } from "@/components/account/dead-link";
import { ResetPasswordForm } from "@/components/account/link-forms";
import { PageHeader } from "@/components/ui/layout";
import { orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Choose a new password" };

export default async function ResetPasswordPage({
  searchParams,
}: PageProps<"/reset-password">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const link = await orNull(
    queries().fetchQuery(trpc.account.previewLink.queryOptions({ token, purpose: "resetPassword" })),
  );
  if (!link) return <DeadLink again="/forgot-password" />;
  return (
    <>
      <PageHeader
        title="Choose a new password"
        description={`For ${link.email}. You will be signed out everywhere.`}
      />
      <ResetPasswordForm token={token} email={link.email} next={link.next} />
    </>
  );
}
