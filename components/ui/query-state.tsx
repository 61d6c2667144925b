"use client";

import type { InfiniteData, UseInfiniteQueryResult, UseQueryResult } from "@tanstack/react-query";
import { CircleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { isRefusal, messageOf } from "../api/errors";
import { Button } from "./button";
import { Notice } from "./layout";

interface QueryStateProps<Data> {
  query: Pick<UseQueryResult<Data, unknown>, "data" | "error" | "isFetching"> & {
    refetch: () => Promise<unknown>;
  };
  /** Shown when `isEmpty` holds. */
  empty?: ReactNode;
  isEmpty?: (data: Data) => boolean;
  children: (data: Data) => ReactNode;
}

/** A query's four states: loading, failure, empty and success. Data outlives a failed refresh, but not a refusal. */
export function QueryState<Data>({ query, empty, isEmpty, children }: QueryStateProps<Data>): ReactNode {
  const { data, error } = query;
  if (error && (data === undefined || isRefusal(error))) {
    return (
      <div role="alert">
        <Notice icon={CircleAlert} title="This could not be loaded" description={messageOf(error)}>
          <Button busy={query.isFetching} onClick={() => void query.refetch()}>
            Try again
          </Button>
        </Notice>
      </div>
    );
  }
  if (data === undefined) {
    return (
      <div role="status" aria-label="Loading" className="grid animate-pulse gap-2">
        {[1, 2, 3].map((row) => (
          <div key={row} className="h-12 rounded-lg bg-hover" />
        ))}
      </div>
    );
  }
  return isEmpty?.(data) ? empty : children(data);
}

interface ListStateProps<Item> {
  query: UseInfiniteQueryResult<InfiniteData<{ items: Item[] }>, unknown>;
  empty: ReactNode;
  children: (items: Item[]) => ReactNode;
}

/** `QueryState` for a list that comes in pages. */
export function ListState<Item>({ query, empty, children }: ListStateProps<Item>): ReactNode {
  return (
    <QueryState query={query} empty={empty} isEmpty={({ pages }) => !pages[0]?.items.length}>
      {({ pages }) => (
        <>
          {children(pages.flatMap(({ items }) => items))}
          {query.hasNextPage && (
            <Button
              className="mt-3 w-full"
              busy={query.isFetchingNextPage}
              onClick={() => void query.fetchNextPage()}
            >
              {query.isFetchNextPageError ? "That failed. Try again" : "Show more"}
            </Button>
          )}
        </>
      )}
    </QueryState>
  );
}
