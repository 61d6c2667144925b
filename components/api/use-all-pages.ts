"use client";

import type { InfiniteData, UseInfiniteQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";

/** Every item of a short list, such as the choices of a picker, as its pages arrive. */
export function useAllPages<Item>(
  query: UseInfiniteQueryResult<InfiniteData<{ items: Item[] }>, unknown>,
): Item[] {
  const { hasNextPage, isFetching, isError, fetchNextPage } = query;
  useEffect(() => {
    if (hasNextPage && !isFetching && !isError) void fetchNextPage();
  }, [hasNextPage, isFetching, isError, fetchNextPage]);
  return query.data?.pages.flatMap(({ items }) => items) ?? [];
}
