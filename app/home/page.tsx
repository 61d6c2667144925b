import { redirect } from "next/navigation";
import { lastVisitedSlug } from "@/server/features/org/last-visited";
import { requireUser } from "@/server/pages";

export default async function Home(): Promise<never> {
  const slug = await lastVisitedSlug((await requireUser()).user.id);
  redirect(slug ? `/o/${slug}` : "/welcome");
}
