import type { ReactNode } from "react";
import { blogPath } from "@/lib/blog-paths";

export function BlogLink({ slug }: { slug: string }): ReactNode {
  return (
    <p className="mt-4 text-[13px] text-muted">
      Anyone can read the public posts on{" "}
      <a href={blogPath(slug)} className="link">
        the blog
      </a>
      .
    </p>
  );
}
