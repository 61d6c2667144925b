import type { ReactNode } from "react";
import type { Outputs } from "../api/trpc";
import { Badge, type Tone } from "../ui/badge";
import { PublicBadge } from "./public-badge";

export type Post = Outputs["post"]["get"];

export const statuses: Record<Post["status"], { label: string; tone: Tone }> = {
  draft: { label: "Draft", tone: "plain" },
  review: { label: "In review", tone: "notice" },
  published: { label: "Published", tone: "good" },
};

export function PostBadges({ post }: { post: Post }): ReactNode {
  const { label, tone } = statuses[post.status];
  return (
    <span className="inline-flex gap-1">
      <PublicBadge post={post} />
      <Badge tone={tone}>{label}</Badge>
    </span>
  );
}
