"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { CircleCheck, CircleX, UserX } from "lucide-react";
import type { ReactNode } from "react";
import { paged } from "@/lib/paging";
import { useTRPC } from "../api/trpc";
import type { Member } from "../member/use-members";
import { Badge } from "../ui/badge";
import { Notice, Rows } from "../ui/layout";
import { ListState, QueryState } from "../ui/query-state";

export interface Question {
  orgId: string;
  scope: string;
  recordId?: string;
}

/** The labels are enough here. */
const withoutScopeNames = (reason: string): string => reason.replace(/ \([a-z\d-]+:[a-z\d:-]+\)/g, "");

export function Why({ question, member }: { question: Question; member: Member }): ReactNode {
  const query = useQuery(useTRPC().access.explain.queryOptions({ ...question, memberId: member.id }));
  return (
    <QueryState query={query}>
      {({ allowed, reasons }) => (
        <section aria-label="Answer" className="rounded-lg border p-4 wrap-anywhere">
          <h2
            className={`mb-2 flex items-center gap-2 font-semibold ${allowed ? "text-good" : "text-danger-ink"}`}
          >
            {allowed ? <CircleCheck className="size-4 shrink-0" /> : <CircleX className="size-4 shrink-0" />}
            {allowed
              ? "Allowed"
              : question.recordId || reasons.length === 1
                ? "Refused"
                : "Allowed only in part"}{" "}
            for {member.name}
          </h2>
          <ul className="grid list-disc gap-1 pl-6">
            {reasons.map((reason) => (
              <li key={reason}>{withoutScopeNames(reason)}</li>
            ))}
          </ul>
        </section>
      )}
    </QueryState>
  );
}

export function WhoCan({ question }: { question: Question }): ReactNode {
  const query = useInfiniteQuery(useTRPC().access.whoCan.infiniteQueryOptions(question, paged));
  return (
    <>
      <h2 className="mb-2 font-semibold">Who can do this?</h2>
      <ListState
        query={query}
        empty={<Notice icon={UserX} title="Nobody" description="No member's roles allow this." />}
      >
        {(items) => (
          <Rows label="Who can do this">
            {items.map(({ id, name, email, allowed, reasons }) => (
              <li key={id} className="px-4 py-2.5 wrap-anywhere">
                <div className="flex items-start justify-between gap-3">
                  <p>
                    <span className="font-medium">{name}</span>{" "}
                    <span className="text-[13px] text-muted">{email}</span>
                  </p>
                  {!allowed && <Badge tone="notice">In part</Badge>}
                </div>
                <p className="text-[13px] text-muted">
                  {withoutScopeNames((allowed ? reasons : reasons.slice(0, -1)).join(" "))}
                </p>
              </li>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
