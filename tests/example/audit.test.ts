import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { outcomeOf, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

scenario(
  "an action and a move are logged with the state before and after, and the text is not",
  async ({ as, acme, people, teams, posts }) => {
    const orgId = acme.id;
    await as("publisher").post.publish({ orgId, id: posts.ownReview.id });
    await as("admin").post.update({
      orgId,
      id: posts.northDraft.id,
      teamId: teams.south.id,
      body: "Not for the log",
    });
    await as("editor").post.update({ orgId, id: posts.northDraft.id, body: "Nor this" });

    const { items } = await as("owner").audit.list({ orgId });
    expect(items).toMatchObject([
      {
        action: "post.move",
        targetName: "northDraft",
        before: { teamId: teams.north.id },
        after: { teamId: teams.south.id },
        names: { [teams.south.id]: "South" },
      },
      {
        action: "post.publish",
        actorId: people.publisher.id,
        targetId: posts.ownReview.id,
        before: { status: "review" },
        after: { status: "published" },
      },
    ]);
    expect(JSON.stringify(items)).not.toContain("Not for the log");
  },
);

scenario(
  "a move in bulk, by a handler that never heard of the log, is in it too",
  async ({ ctxOf, teams, posts }) => {
    await (
      await ctxOf("admin")
    ).db.post.updateMany({
      where: { id: { in: [posts.ownDraft.id, posts.ownReview.id, posts.northDraft.id] } },
      data: { teamId: teams.north.id },
    });
    expect(await prisma().auditEntry.count({ where: { action: "post.move" } })).toBe(2);
  },
);

scenario("an action whose entry cannot be written does not happen", async ({ as, acme, posts }) => {
  const before = await snapshot();
  await prisma().$executeRaw`ALTER TABLE "AuditEntry" ADD CONSTRAINT broken CHECK (false)`;
  const outcome = await outcomeOf(as("owner").post.publish({ orgId: acme.id, id: posts.ownDraft.id }));
  await prisma().$executeRaw`ALTER TABLE "AuditEntry" DROP CONSTRAINT broken`;
  expect(outcome).toBe("INTERNAL_SERVER_ERROR");
  expect(await snapshot()).toEqual(before);
});

scenario(
  "the log does not name a post to someone who cannot read it",
  async ({ as, acme, posts, memberWith }) => {
    for (const { id } of [posts.ownDraft, posts.colleagueDraft])
      await as("owner").post.submit({ orgId: acme.id, id });
    await as("owner").post.publish({ orgId: acme.id, id: posts.ownDraft.id });
    const namesFor = async (scopes) =>
      (await as(await memberWith(scopes)).audit.list({ orgId: acme.id, action: "post.submit" })).items.map(
        ({ targetName }) => targetName,
      );
    expect([await namesFor(["read:audit"]), await namesFor(["read:audit", "read:post:published"])]).toEqual([
      [null, null],
      [null, "ownDraft"],
    ]);
  },
);
