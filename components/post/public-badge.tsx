"use client";

import type { ReactNode } from "react";
import { publicPostPath } from "@/lib/blog-paths";
import { visitorAccess } from "@/lib/visitor";
import { useAccess } from "../access";
import type { Outputs } from "../api/trpc";
import { Badge } from "../ui/badge";

/** It leads to the post's public page, once the visitor's rule gives it one. */
export function PublicBadge({ post }: { post: Outputs["post"]["get"] }): ReactNode {
  const { org } = useAccess();
  if (!visitorAccess(org.id).can("read:post", post))
    return post.visibility === "public" && <Badge tone="accent">Public</Badge>;
  return (
    // Positioned, to lie above the link that covers a row of the list.
    <a href={publicPostPath(org.slug, post.id)} className="relative inline-flex rounded">
      <Badge tone="accent">
        <span className="underline underline-offset-2">Public page</span>
      </Badge>
    </a>
  );
}
