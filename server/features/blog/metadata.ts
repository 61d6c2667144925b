import type { Metadata } from "next";
import { blogPath, feedPath, publicPostPath } from "@/lib/blog-paths";
import { settings } from "@/server/settings";
import type { PostSummary } from "./posts";
import type { Blog } from "./version";

export const imageSize = { width: 1200, height: 630 };

const absolute = (path: string): string => settings().APP_URL + path;

function alternates({ slug, name }: Blog, canonical: string): Metadata["alternates"] {
  return { canonical, types: { "application/rss+xml": [{ url: absolute(feedPath(slug)), title: name }] } };
}

export function blogMetadata(blog: Blog, page: number): Metadata {
  const url = absolute(blogPath(blog.slug, page));
  const description = `Posts from ${blog.name}`;
  return {
    title: { absolute: page > 1 ? `${blog.name} · Page ${page}` : blog.name },
    description,
    alternates: alternates(blog, url),
    openGraph: { type: "website", url, siteName: blog.name, title: blog.name, description },
  };
}

export function postMetadata(
  blog: Blog,
  { id, title, excerpt, publishedAt, updatedAt }: PostSummary,
): Metadata {
  const url = absolute(publicPostPath(blog.slug, id));
  const description = excerpt || `A post from ${blog.name}`;
  return {
    title: { absolute: `${title} · ${blog.name}` },
    description,
    alternates: alternates(blog, url),
    openGraph: {
      type: "article",
      url,
      siteName: blog.name,
      title,
      description,
      publishedTime: publishedAt.toISOString(),
      modifiedTime: updatedAt.toISOString(),
      images: { url: `${url}/image.png`, type: "image/png", alt: title, ...imageSize },
    },
    twitter: { card: "summary_large_image" },
  };
}
