import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { patiently, scenario } from "../support/live";

scenario(
  "a listener hears of a post that they can read, before or after, and of no other",
  async ({ as, acme, globex, posts, listen }) => {
    const viewer = await listen("viewer");
    const target = { orgId: acme.id, id: posts.ownDraft.id };
    await as("author").post.create({ orgId: acme.id, title: "Hidden", body: "" });
    await as("author").post.update({ ...target, body: "x".repeat(50_000) });
    await as("author").post.submit(target);
    await as("outsider").post.update({ orgId: globex.id, id: posts.foreign.id, title: "Abroad" });
    await as("admin").invitation.create({
      orgId: acme.id,
      email: "new@example.test",
      roleIds: [acme.roles.viewer],
    });
    await prisma().$executeRaw`UPDATE "Post" SET "editorNotes" = 'Only a hidden field'`;
    expect(await viewer.heard()).toEqual([]);

    await as("publisher").post.publish(target);
    await expect
      .poll(() => viewer.events, patiently)
      .toEqual([{ type: "change", orgId: acme.id, resource: "post" }]);
    await viewer.heard();
    await as("publisher").post.unpublish(target);
    expect(await viewer.heard()).toEqual(["post"]);
    await as("publisher").post.delete(target);
    expect(await viewer.heard()).toEqual([]);
  },
);
