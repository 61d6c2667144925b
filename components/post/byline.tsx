import type { ReactNode } from "react";
import { Time } from "../ui/time";
import type { Post } from "./post-facts";

/** The author and the team are null for someone who may not read them, and the author also once they have left. */
export function Byline({ post: { author, team, publishedAt, createdAt } }: { post: Post }): ReactNode {
  return (
    <span>
      {[author, team].map((named) => named && `${named.name} · `).join("")}
      <Time of={publishedAt ?? createdAt} />
    </span>
  );
}
