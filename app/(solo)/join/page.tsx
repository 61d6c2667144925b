import type { ReactNode } from "react";
import { Join } from "@/components/invitation/join";
import { providerNames } from "@/server/auth/provider-names";
import { currentSession, orNull, queries, trpc } from "@/server/pages";

export const metadata = { title: "Join by invitation" };

export default async function JoinPage({ searchParams }: PageProps<"/join">): Promise<ReactNode> {
  const token = String((await searchParams).token ?? "");
  const invitation = await orNull(queries().fetchQuery(trpc.invitation.preview.queryOptions({ token })));
  return (
    <Join
      providers={providerNames()}
      token={token}
      invitation={invitation}
      signedInAs={(await currentSession())?.user.email}
    />
  );
}
