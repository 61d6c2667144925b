"use client";

import {
  keepPreviousData,
  useInfiniteQuery,
  type InfiniteData,
  type UseInfiniteQueryResult,
} from "@tanstack/react-query";
import { paged } from "@/lib/paging";
import { useAccess } from "../access";
import { useTRPC, type Outputs } from "../api/trpc";

export type Member = Outputs["member"]["list"]["items"][number];

export function useMembers(filter: {
  search?: string;
  teamId?: string;
  roleId?: string;
  userIds?: string[];
  limit?: number;
}): UseInfiniteQueryResult<InfiniteData<{ items: Member[] }>, unknown> {
  const { org, hasScope } = useAccess();
  const input = { ...filter, orgId: org.id, search: filter.search || undefined };
  const enabled = hasScope("read:member") && filter.userIds?.length !== 0;
  return useInfiniteQuery(
    useTRPC().member.list.infiniteQueryOptions(input, {
      ...paged,
      enabled,
      placeholderData: keepPreviousData,
    }),
  );
}
