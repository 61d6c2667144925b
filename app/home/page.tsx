import { redirect } from "next/navigation";
import { lastVisitedSlug } from "@/server/features/org/last-visited";
import { requireUser } from "@/server/pages";

export default async function Home(): Promise<never> {
  const { user, memberships } = await requireUser();
  const open = memberships.filter(({ needsSecondFactor }) => !needsSecondFactor).map(({ id }) => id);
  // With none that is open, an organization that wants a second factor leads on to setting one up.
  const slug = (await lastVisitedSlug(user.id, open)) ?? memberships[0]?.slug;
  redirect(slug ? `/o/${slug}` : "/welcome");
}
