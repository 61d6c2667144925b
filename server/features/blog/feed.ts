import { Feed } from "feed";
import { blogPath, feedPath, publicPostPath } from "@/lib/blog-paths";
import { settings } from "@/server/settings";
import { escapeMarkup, xmlCharacters } from "@/server/xml";
import type { PostSummary } from "./posts";
import type { Blog } from "./version";

/** The library escapes text, but first turns each `&amp;` into `&`. */
const asText = (text: string): string => xmlCharacters(text).replaceAll("&", "&amp;");

export function feedOf({ slug, name }: Blog, posts: PostSummary[]): string {
  const site = settings().APP_URL;
  const feed = new Feed({
    title: asText(name),
    description: asText(`Posts from ${name}`),
    link: site + blogPath(slug),
    feed: site + feedPath(slug),
    // The default is the present moment, which would give every answer a new ETag.
    updated: new Date(Math.max(...posts.map(({ updatedAt }) => updatedAt.getTime()))),
    generator: false,
  });
  for (const { id, title, excerpt, publishedAt } of posts) {
    feed.addItem({
      // The library puts `title` in a CDATA section, which a second `]]>` in it would end.
      title: "",
      extensions: [{ name: "title", objects: { _text: asText(title) } }],
      // Not the address: a new slug would make every post look new.
      guid: id,
      link: site + publicPostPath(slug, id),
      date: publishedAt,
      // Readers take a description as HTML.
      description: escapeMarkup(excerpt),
    });
  }
  return feed.rss2();
}
