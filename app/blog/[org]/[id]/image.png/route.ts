import { cardOf, imageOf } from "@/server/features/blog/image";
import { findPost } from "@/server/features/blog/posts";
import { findBlog } from "@/server/features/blog/version";
import { nothingHere, revalidated } from "@/server/revalidated";

export async function GET(
  request: Request,
  { params }: RouteContext<"/blog/[org]/[id]/image.png">,
): Promise<Response> {
  const { org, id } = await params;
  const blog = await findBlog(org);
  const post = blog && (await findPost(blog, id));
  return post ? revalidated(request, "image/png", await imageOf(cardOf(blog, post))) : nothingHere();
}
