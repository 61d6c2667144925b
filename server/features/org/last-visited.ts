import { prisma } from "@/server/db/unrestricted";

export async function recordVisit(membershipId: string): Promise<void> {
  await prisma().membership.updateMany({ where: { id: membershipId }, data: { visitedAt: new Date() } });
}

export async function lastVisitedSlug(userId: string, membershipIds: string[]): Promise<string | undefined> {
  const last = await prisma().membership.findFirst({
    where: { userId, id: { in: membershipIds } },
    orderBy: { visitedAt: "desc" },
    select: { org: { select: { slug: true } } },
  });
  return last?.org.slug;
}
