"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { BackLink } from "../ui/layout";
import { Markdown } from "../ui/markdown";
import { QueryState } from "../ui/query-state";
import { Byline } from "./byline";
import { PostActions } from "./post-actions";
import { PostBadges } from "./post-facts";

export function PostView({ id }: { id: string }): ReactNode {
  const { org } = useAccess();
  const query = useQuery(useTRPC().post.get.queryOptions({ orgId: org.id, id }));
  return (
    <div className="mx-auto max-w-2xl">
      <QueryState query={query}>
        {(post) => (
          <article>
            <div className="mb-5 flex flex-wrap items-baseline justify-between gap-x-4">
              <BackLink href={`/o/${org.slug}/posts`}>Posts</BackLink>
              <div className="flex flex-wrap gap-1.5 max-sm:*:px-2.5 sm:gap-2">
                <PostActions post={post} />
              </div>
            </div>
            <h1 className="text-2xl font-semibold tracking-tight wrap-anywhere">{post.title}</h1>
            <p className="mt-2 mb-6 flex flex-wrap items-center gap-x-3 gap-y-1 border-b pb-5 wrap-anywhere text-muted">
              <PostBadges post={post} />
              <Byline post={post} />
            </p>
            {post.editorNotes && (
              <section
                aria-label="Editors' notes"
                className="mb-6 rounded-lg border border-notice/30 bg-notice/5 px-4 py-3"
              >
                <h2 className="text-[13px] font-medium text-notice">Editors&apos; notes</h2>
                <p className="mt-0.5 wrap-anywhere whitespace-pre-wrap">{post.editorNotes}</p>
              </section>
            )}
            <Markdown>{post.body}</Markdown>
          </article>
        )}
      </QueryState>
    </div>
  );
}
