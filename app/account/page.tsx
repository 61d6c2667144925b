import type { ReactNode } from "react";
import { AccountPage } from "@/components/account/account-page";
import { describeProblem } from "@/components/account/problems";
import { Hydrate, queries, requireUser, trpc } from "@/server/pages";

export const metadata = { title: "Your account" };

export default async function Page({ searchParams }: PageProps<"/account">): Promise<ReactNode> {
  const session = await requireUser();
  await queries().prefetchQuery(trpc.account.overview.queryOptions());
  return (
    <Hydrate>
      <AccountPage session={session} problem={describeProblem((await searchParams).error)} />
    </Hydrate>
  );
}
