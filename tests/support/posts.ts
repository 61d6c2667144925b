import type { Post, Prisma } from "@/server/db/generated/client";
import { prisma } from "@/server/db/unrestricted";
import type { World } from "./world";

/** "Own" is the author's. Each title is its name here, and each has editors' notes. */
export async function makePosts({ acme, globex, people, teams }: World) {
  const own = { orgId: acme.id, authorId: people.author.id };
  const colleague = { orgId: acme.id, authorId: people.colleague.id };
  const posts = {
    ownDraft: { ...own },
    ownReview: { ...own, status: "review" },
    ownPublished: { ...own, status: "published" },
    colleagueDraft: { ...colleague },
    colleagueReview: { ...colleague, status: "review" },
    colleaguePublished: { ...colleague, status: "published" },
    coauthoredDraft: { ...colleague, coauthorIds: [people.author.id] },
    northDraft: { ...colleague, teamId: teams.north.id },
    publicDraft: { ...colleague, visibility: "public" },
    publicPublished: { ...colleague, status: "published", visibility: "public" },
    foreign: { orgId: globex.id, authorId: people.outsider.id, status: "published", visibility: "public" },
  } satisfies Record<string, Partial<Prisma.PostCreateManyInput>>;

  const rows = await prisma().post.createManyAndReturn({
    data: Object.entries(posts).map(([title, post]) => ({
      ...post,
      title,
      body: `The text of ${title}.`,
      editorNotes: `Secret note on ${title}`,
    })),
  });
  return Object.fromEntries(rows.map((row) => [row.title, row])) as Record<keyof typeof posts, Post>;
}

export type Posts = Awaited<ReturnType<typeof makePosts>>;

export const titlesOf = (posts: { title?: string }[]) => posts.map(({ title }) => title).sort();
