import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AccessProvider } from "@/components/access/access-provider";
import { ApiProvider } from "@/components/api/provider";
import { LiveUpdates } from "@/components/live/live-updates";
import { Shell } from "@/components/shell/shell";
import { appName } from "@/lib/app";
import { recordVisit } from "@/server/features/org/last-visited";
import { currentSession, requirePage } from "@/server/pages";

// With the organization's name, so that a switch between two is announced, and their tabs can be told apart.
export async function generateMetadata({ params }: LayoutProps<"/o/[org]">): Promise<Metadata> {
  const { org } = await params;
  // Not `requirePage`: its refusal here would leave the page that shows it without any title.
  const name = (await currentSession())?.memberships.find(({ slug }) => slug === org)?.name;
  return name ? { title: { default: name, template: `%s · ${name} · ${appName}` } } : {};
}

export default async function OrgLayout({ params, children }: LayoutProps<"/o/[org]">): Promise<ReactNode> {
  const { session, org, membership } = await requirePage((await params).org);
  await recordVisit(membership.id);
  return (
    <ApiProvider>
      <AccessProvider session={session} orgId={org.id}>
        <LiveUpdates userId={session.user.id} />
        <Shell>{children}</Shell>
      </AccessProvider>
    </ApiProvider>
  );
}
