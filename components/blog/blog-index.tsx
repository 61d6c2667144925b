import type { ReactNode } from "react";
import { blogPath, publicPostPath } from "@/lib/blog-paths";
import { Day, Frame, Title, type BlogName } from "./frame";

interface Props {
  blog: BlogName;
  posts: { id: string; title: string; excerpt: string; publishedAt: Date }[];
  page: number;
  hasOlder: boolean;
}

const pageLink = "rounded-md border border-edge bg-raised px-3 py-1.5 font-medium shadow-xs hover:bg-hover";

export function BlogIndex({ blog, posts, page, hasOlder }: Props): ReactNode {
  return (
    <Frame blog={blog}>
      <Title>{`Posts from ${blog.name}`}</Title>
      <ul aria-label="Posts" className="mt-6 divide-y border-t">
        {posts.map(({ id, title, excerpt, publishedAt }) => (
          <li key={id} className="py-6 wrap-anywhere">
            <Day date={publishedAt} />
            <h2 dir="auto" className="mt-1 text-lg font-semibold tracking-tight">
              <a href={publicPostPath(blog.slug, id)} className="rounded hover:text-accent-ink">
                {title}
              </a>
            </h2>
            <p dir="auto" className="mt-1.5 leading-6 text-muted empty:hidden">
              {excerpt}
            </p>
          </li>
        ))}
      </ul>
      {(page > 1 || hasOlder) && (
        <nav aria-label="Pages" className="flex border-t pt-6">
          {page > 1 && (
            <a rel="prev" href={blogPath(blog.slug, page - 1)} className={pageLink}>
              Newer posts
            </a>
          )}
          {hasOlder && (
            <a rel="next" href={blogPath(blog.slug, page + 1)} className={`${pageLink} ml-auto`}>
              Older posts
            </a>
          )}
        </nav>
      )}
    </Frame>
  );
}
