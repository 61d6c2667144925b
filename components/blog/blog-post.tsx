import type { Root } from "mdast";
import type { ReactNode } from "react";
import { Markdown } from "../ui/markdown";
import { Day, Frame, Title, type BlogName } from "./frame";

interface Props {
  blog: BlogName;
  post: { title: string; publishedAt: Date };
  body: Root;
}

export function BlogPost({ blog, post, body }: Props): ReactNode {
  return (
    <Frame blog={blog}>
      <article>
        <Title>{post.title}</Title>
        <p className="mt-2 mb-6 border-b pb-5">
          <Day date={post.publishedAt} />
        </p>
        <Markdown>{body}</Markdown>
      </article>
    </Frame>
  );
}
