import type { Prisma } from "@/server/db/generated/client";
import type { Transaction } from "@/server/db/unrestricted";
import type { Demo } from "./seed";

type DemoPost = Omit<Prisma.PostCreateManyInput, "orgId"> & { org: string; by: string; team?: string };

// Oldest first.
const posts: DemoPost[] = [
  {
    org: "globex",
    by: "both",
    status: "published",
    title: "Nobody at Acme can read this",
    body: `Globex and Acme share one table of posts. Every query runs under a Postgres role that sees one organization's rows, so even raw SQL with no \`where\` stays on its own side.

You are an Owner here and a Viewer at Acme. Open each in its own tab: the organization is in the address, not in the session, so the two never mix.`,
  },
  {
    org: "acme",
    by: "publisher",
    team: "Announcements",
    status: "published",
    visibility: "public",
    title: "How a post gets published",
    body: `A post has three states, and each move between them needs a scope.

1. An **Author** writes a draft and submits it for review. From then on they can read it but not change it.
2. An **Editor** polishes it, and may leave notes that the author does not see.
3. A **Publisher** publishes it, or takes it back to draft.

No form sets the state directly, not even an Owner's.`,
  },
  {
    org: "acme",
    by: "admin",
    team: "Handbook",
    status: "published",
    title: "Why you cannot promote yourself",
    body: `To give someone a role, you must hold everything in it. To change or remove a member, you must hold everything that they do.

That is why an Admin cannot make an Owner, or remove one. And an organization always keeps an Owner, even when two of them try to demote each other at the same instant.`,
    editorNotes: "Only Editors and above receive this note. For everyone else it never leaves the server.",
  },
  {
    org: "acme",
    by: "author",
    team: "Handbook",
    status: "review",
    title: "Rights only add up",
    body: `There are no deny rules. A member with two roles may do whatever either allows, and the order of the roles never matters.

So "why can she do that?" always has a short answer: one role, one scope, one condition.`,
    editorNotes: "Short and clear. Ready for a Publisher.",
  },
  {
    org: "acme",
    by: "publisher",
    status: "draft",
    title: "A draft that the Author cannot find",
    body: "The Author's list does not hold this post, their search does not match it, and its address gives them the same page as a post that never existed.",
  },
  {
    org: "acme",
    by: "author",
    status: "draft",
    title: "Try losing a right mid-sentence",
    body: `Open this draft as the Author, and start editing it.

In a private window, sign in as the Owner and make the Author a Viewer. Then come back and save. The save is refused, and what you typed is still there.`,
  },
  {
    org: "acme",
    by: "owner",
    team: "Announcements",
    status: "published",
    visibility: "public",
    title: "Welcome to Acme: a five-minute tour",
    body: `Each demo account sees a different Acme. Sign out, pick another, and compare.

## What to try

- As the **Viewer**, you see published posts and no buttons.
- As the **Author**, you also see your own drafts, and can edit only those.
- As the **Editor**, you see everything, with the editors' notes.
- As the **Owner**, invite someone, and find their mail in the [development inbox](/dev/mail).

## Where the rules live

All of it follows from \`lib/scopes/post.ts\`:

\`\`\`
"read:post:published": {
  when: { status: "published" },
  except: ["editorNotes"],
}
\`\`\`

That one declaration decides the guard, the SQL, the fields that leave the server and the buttons on this page.`,
  },
];

export async function seedPosts(tx: Transaction, { orgs, users, teams }: Demo): Promise<void> {
  for (const [index, { org, by, team, ...post }] of posts.entries()) {
    const at = new Date(Date.now() - (posts.length - index) * 36 * 3_600_000);
    const dates = { createdAt: at, updatedAt: at, publishedAt: post.status === "published" ? at : null };
    await tx.post.create({
      data: { ...post, ...dates, orgId: orgs[org] ?? "", authorId: users[by], teamId: team && teams[team] },
    });
  }
}
