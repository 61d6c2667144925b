import { feedOf } from "@/server/features/blog/feed";
import { listPosts } from "@/server/features/blog/posts";
import { findBlog } from "@/server/features/blog/version";
import { nothingHere, revalidated } from "@/server/revalidated";

export async function GET(
  request: Request,
  { params }: RouteContext<"/blog/[org]/feed.xml">,
): Promise<Response> {
  const blog = await findBlog((await params).org);
  const newest = blog && (await listPosts(blog));
  if (!newest) return nothingHere();
  return revalidated(request, "application/rss+xml; charset=utf-8", feedOf(blog, newest.posts));
}
