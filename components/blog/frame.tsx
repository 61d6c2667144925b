// Plain anchors, and nothing that imports next/link: its router would keep a withdrawn page in the browser.
import type { ReactNode } from "react";
import { blogPath, feedPath } from "@/lib/blog-paths";
import { formatDay } from "@/lib/format";

export interface BlogName {
  slug: string;
  name: string;
}

export function Frame({ blog, children }: { blog: BlogName; children: ReactNode }): ReactNode {
  return (
    <div className="mx-auto max-w-2xl px-4">
      <header className="flex h-16 items-center justify-between gap-4">
        <a
          href={blogPath(blog.slug)}
          dir="auto"
          className="truncate rounded text-[15px] font-semibold tracking-tight"
        >
          {blog.name}
        </a>
        <a
          href={feedPath(blog.slug)}
          className="shrink-0 rounded py-1.5 font-medium text-muted hover:text-ink"
        >
          RSS feed
        </a>
      </header>
      <main id="main" className="pt-8 pb-20 sm:pt-12">
        {children}
      </main>
    </div>
  );
}

export function Title({ children }: { children: string }): ReactNode {
  return (
    <h1 dir="auto" className="text-2xl font-semibold tracking-tight text-balance wrap-anywhere sm:text-3xl">
      {children}
    </h1>
  );
}

export function Day({ date }: { date: Date }): ReactNode {
  return (
    <time dateTime={date.toISOString()} className="text-[13px] text-muted">
      {formatDay(date)}
    </time>
  );
}
