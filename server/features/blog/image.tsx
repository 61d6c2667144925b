import { ImageResponse } from "next/og";
import type { ReactElement } from "react";
import { formatDay } from "@/lib/format";
import { byContent } from "./cache";
import { drawable, loadFonts } from "./fonts";
import { imageSize } from "./metadata";
import type { PostSummary } from "./posts";
import type { Blog } from "./version";

interface Card {
  name: string;
  title: string;
  day: string;
}

/** A slug is always drawable, so it stands in for a name that is not. */
export function cardOf(
  blog: Pick<Blog, "name" | "slug">,
  post: Pick<PostSummary, "title" | "publishedAt">,
): Card {
  const name = drawable(blog.name) ?? blog.slug;
  return { name, title: drawable(post.title) ?? `A post from ${name}`, day: formatDay(post.publishedAt) };
}

function layOut({ name, title, day }: Card): ReactElement {
  const text = { display: "block", wordBreak: "break-word" } as const;
  const fontSize = title.length > 100 ? 52 : title.length > 45 ? 64 : 84;
  return (
    <div
      style={{
        ...imageSize,
        display: "flex",
        flexDirection: "column",
        justifyContent: "space-between",
        padding: "64px 80px",
        borderTop: "14px solid #5b54ec",
        background: "#0f0f11",
        fontFamily: "latin",
      }}
    >
      <div style={{ ...text, lineClamp: 1, fontSize: 36, color: "#a5a1ff" }}>{name}</div>
      <div style={{ ...text, lineClamp: fontSize > 64 ? 3 : 4, fontSize, lineHeight: 1.2, color: "#ededf0" }}>
        {title}
      </div>
      <div style={{ fontSize: 28, color: "#a0a0ab" }}>{day}</div>
    </div>
  );
}

export async function imageOf(card: Card): Promise<Uint8Array<ArrayBuffer>> {
  const draw = async (): Promise<ArrayBuffer> =>
    new ImageResponse(layOut(card), { ...imageSize, fonts: await loadFonts() }).arrayBuffer();
  return new Uint8Array(await byContent(["image", card], draw));
}
