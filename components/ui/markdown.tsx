import type { ReactNode } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";

const link = (href: unknown, children: ReactNode): ReactNode =>
  typeof href === "string" && href ? (
    <a href={href} rel="nofollow noreferrer ugc">
      {children}
    </a>
  ) : (
    children
  );

const components: Components = {
  h1: "h2",
  a: ({ href, children }) => link(href, children),
  // An image would tell its host who reads the page, and when.
  img: ({ src, alt }) => link(src, alt || "Image"),
};

/** HTML in the text stays text, and only links with a safe protocol are kept. */
export function Markdown({ children }: { children: string }): ReactNode {
  return (
    <div className="prose">
      <ReactMarkdown components={components} remarkPlugins={[remarkGfm]}>
        {children}
      </ReactMarkdown>
    </div>
  );
}
