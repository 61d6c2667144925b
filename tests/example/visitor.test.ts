import { expect } from "vitest";
import { z } from "zod";
import { publicProcedure, router } from "@/server/trpc";
import { titlesOf } from "../support/posts";
import { callByPath, procedures } from "../support/procedures";
import { contextOf, outcomeOf, scenario } from "../support/scenario";

const blog = router({
  db: publicProcedure.input(z.string()).query(({ ctx, input }) => ({ db: ctx.visitorDb(input) })),
});

scenario.for(procedures.filter(({ path }) => path.startsWith("post.")))(
  "a visitor is refused $path",
  async ({ path }, { as, acme, posts }) => {
    expect(
      await outcomeOf(callByPath(as("visitor"), path, { orgId: acme.id, id: posts.publicPublished.id })),
    ).toBe("UNAUTHORIZED");
  },
);

scenario.for(["visitor", "owner"] as const)(
  "the visitor's client shows the %s only what is published and public",
  async (who, { world, acme, posts }) => {
    const { db } = await blog.createCaller(contextOf(world, who)).db(acme.id);
    const found = await db.post.findMany({ include: { author: true, team: true } });
    expect(titlesOf(found)).toEqual(["publicPublished"]);
    expect(JSON.stringify(found)).not.toMatch(/Secret|colleague|authorId/);
    expect(await db.post.findUnique({ where: { id: posts.foreign.id } })).toBeNull();

    const { id } = posts.publicPublished;
    expect([
      await outcomeOf(db.post.create({ data: { title: "Spam", body: "" } })),
      await outcomeOf(db.post.update({ where: { id }, data: { title: "Defaced" } })),
      await outcomeOf(db.post.perform("unpublish", { id })),
      await outcomeOf(db.post.deleteMany()),
      await outcomeOf(db.user.findMany()),
    ]).toEqual(Array(5).fill("FORBIDDEN"));
    await expect(db.$queryRaw`SELECT * FROM "Post"`).rejects.toThrow(/no raw SQL/);
    await expect(db.$transaction((tx) => tx.$executeRaw`DELETE FROM "Post"`)).rejects.toThrow(/no raw SQL/);
  },
);
