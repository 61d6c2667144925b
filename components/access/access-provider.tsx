"use client";

import { useQuery } from "@tanstack/react-query";
import { usePathname } from "next/navigation";
import { useEffect, useRef, type ReactNode } from "react";
import { membershipOf, type Session } from "@/lib/access";
import { statusOf } from "../api/errors";
import { useTRPC, type Outputs } from "../api/trpc";
import { NotAMember, SignedOut } from "./refusals";
import { useRedraw } from "./redraw";
import { AccessContext } from "./use-access";

interface AccessProviderProps {
  session: Session;
  orgId: string;
  children: ReactNode;
}

/** Keeps the session fresh: with each page, on back and forward, and after any refusal (in query-client.ts). */
export function AccessProvider({ session: first, orgId, children }: AccessProviderProps): ReactNode {
  const trpc = useTRPC();
  const query = useQuery({
    ...trpc.account.me.queryOptions(),
    initialData: first as Outputs["account"]["me"],
  });
  const { data: session, refetch } = query;

  const pathname = usePathname();
  const checkedAt = useRef(pathname);
  useEffect(() => {
    if (checkedAt.current !== pathname) void refetch();
    checkedAt.current = pathname;
  }, [pathname, refetch]);

  const membership = membershipOf(session, orgId);
  useRedraw(membership);
  if (!membership) return <NotAMember />;
  return (
    <AccessContext value={{ session, membership }}>
      {statusOf(query.error) === 401 && <SignedOut />}
      {children}
    </AccessContext>
  );
}
