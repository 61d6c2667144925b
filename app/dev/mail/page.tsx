import { notFound } from "next/navigation";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { Inbox } from "@/components/dev/inbox";
import { PageHeader } from "@/components/ui/layout";
import { Logo } from "@/components/ui/logo";
import { inboxFolder, readOutbox } from "@/server/mail/outbox";

export const metadata = { title: "Inbox" };

export default async function InboxPage(): Promise<ReactNode> {
  await connection();
  const folder = inboxFolder();
  if (!folder) notFound();
  return (
    <main id="main" className="mx-auto max-w-2xl px-4 py-10">
      <div className="mb-8">
        <Logo />
      </div>
      <PageHeader
        title="Development inbox"
        description="The latest mail that this app has sent. Production has no such page."
      />
      <Inbox mails={await readOutbox(folder)} />
    </main>
  );
}
