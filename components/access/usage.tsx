"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Permission } from "@/lib/scopes";
import { useTRPC } from "../api/trpc";
import { QueryState } from "../ui/query-state";
import { useAccess } from "./use-access";

/** The member's monthly limits, or only that of `scope`. Nothing where there is none. */
export function Usage({ scope }: { scope?: Permission }): ReactNode {
  const { org, membership } = useAccess();
  const isShown = (name: string): boolean => !scope || name === scope;
  const enabled = Object.keys(membership.limits).some(isShown);
  const query = useQuery(useTRPC().access.usage.queryOptions({ orgId: org.id }, { enabled }));
  if (!enabled) return null;
  return (
    <QueryState query={query}>
      {({ items }) => (
        <ul aria-label="Monthly limits" className="grid gap-3">
          {items
            .filter((item) => isShown(item.scope))
            .map(({ label, used, limit }) => (
              <li key={label} className="rounded-lg border bg-panel px-3 py-2.5">
                <div className="mb-2 flex flex-wrap justify-between gap-x-4">
                  <span className="font-medium">{label}</span>
                  <span className={used >= limit ? "text-danger-ink" : "text-muted"}>
                    {used} of {limit} used this month
                  </span>
                </div>
                <div aria-hidden className="h-1 overflow-hidden rounded-full bg-line">
                  <div
                    className="h-full bg-accent"
                    style={{ width: `${used >= limit ? 100 : (100 * used) / limit}%` }}
                  />
                </div>
              </li>
            ))}
        </ul>
      )}
    </QueryState>
  );
}
