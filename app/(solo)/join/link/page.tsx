import type { ReactNode } from "react";
import { JoinByLink } from "@/components/invitation/join-by-link";
import { currentSession, orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Join by link" };

export default async function JoinLinkPage({ searchParams }: PageProps<"/join/link">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const link = await orNull(queries().fetchQuery(trpc.joinLink.preview.queryOptions({ token })));
  return <JoinByLink token={token} link={link} session={await currentSession()} />;
}
