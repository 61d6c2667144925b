"use client";

import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { FileText, Plus, SearchX } from "lucide-react";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { paged } from "@/lib/paging";
import { Can, useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { searchIn, setFilter } from "../ui/address-filter";
import { ButtonLink } from "../ui/button";
import { controlClass } from "../ui/classes";
import { Notice, PageHeader, Row, Rows, RowText } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { SearchBox } from "../ui/search-box";
import { Byline } from "./byline";
import { PostBadges, statuses, type Post } from "./post-facts";

function filterIn(params: URLSearchParams): { search?: string; status?: Post["status"] } {
  return {
    search: searchIn(params),
    status: Object.keys(statuses).find((status): status is Post["status"] => status === params.get("status")),
  };
}

export function PostList(): ReactNode {
  const { org } = useAccess();
  const filter = filterIn(useSearchParams());
  const posts = useInfiniteQuery(
    useTRPC().post.list.infiniteQueryOptions(
      { orgId: org.id, ...filter },
      { ...paged, placeholderData: keepPreviousData },
    ),
  );
  const empty =
    filter.search || filter.status ? (
      <Notice icon={SearchX} title="No post matches" description="Try other words, or another status." />
    ) : (
      <Notice icon={FileText} title="No posts yet" description="The posts that you may read appear here." />
    );
  return (
    <>
      <PageHeader title="Posts">
        <Can scope="create:post">
          <ButtonLink look="primary" href={`/o/${org.slug}/posts/new`}>
            <Plus /> New post
          </ButtonLink>
        </Can>
      </PageHeader>
      <div className="mb-3 flex gap-2">
        <SearchBox
          label="Search posts"
          defaultValue={filter.search}
          onSearch={(text) => setFilter("search", text)}
        />
        <select
          aria-label="Status"
          value={filter.status ?? ""}
          onChange={({ target }) => setFilter("status", target.value)}
          className={`${controlClass} h-8 max-w-34`}
        >
          <option value="">Any status</option>
          {Object.entries(statuses).map(([status, { label }]) => (
            <option key={status} value={status}>
              {label}
            </option>
          ))}
        </select>
      </div>
      <ListState query={posts} empty={empty}>
        {(items) => (
          <Rows label="Posts">
            {items.map((post) => (
              <Row key={post.id}>
                <RowText
                  href={`/o/${org.slug}/posts/${post.id}`}
                  title={post.title}
                  detail={<Byline post={post} />}
                />
                <PostBadges post={post} />
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
