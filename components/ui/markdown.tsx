import type { Nodes, Root } from "mdast";
import type { ReactNode } from "react";
import ReactMarkdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";
import type { Processor } from "unified";

const link = (href: unknown, children: ReactNode): ReactNode =>
  typeof href === "string" && href ? (
    <a href={href} rel="nofollow noreferrer ugc">
      {children}
    </a>
  ) : (
    children
  );

const components: Components = {
  a: ({ href, children }) => link(href, children),
  // An image would tell its host who reads the page, and when.
  img: ({ src, alt }) => link(src, alt || "Image"),
  input: ({ checked }) => (
    <input type="checkbox" aria-label="Done" checked={checked} disabled className="size-3.5 align-middle" />
  ),
  table: ({ children }) => (
    <div tabIndex={0} className="overflow-x-auto wrap-normal">
      <table>{children}</table>
    </div>
  ),
};

/** The page has the only h1, and no level is skipped below it. */
const nestHeadings = () => (tree: Root) => {
  const open: number[] = [];
  const visit = (node: Nodes): void => {
    if (node.type === "heading") {
      while ((open.at(-1) ?? 0) >= node.depth) open.pop();
      open.push(node.depth);
      node.data = { hName: `h${Math.min(open.length + 1, 6)}` };
    } else if ("children" in node) node.children.forEach(visit);
  };
  visit(tree);
};

function parsedAs(tree: Root) {
  return function (this: Processor): void {
    this.parser = () => tree;
  };
}

/**
 * HTML in the text stays text, and only links with a safe protocol are kept. Parsing is most of the
 * cost, so it also takes a tree that the caller has kept.
 */
export function Markdown({ children }: { children: string | Root }): ReactNode {
  const isText = typeof children === "string";
  return (
    <div className="prose">
      <ReactMarkdown
        components={components}
        remarkPlugins={[isText ? remarkGfm : parsedAs(children), nestHeadings]}
      >
        {isText ? children : ""}
      </ReactMarkdown>
    </div>
  );
}
