import { expect } from "vitest";
import { systemDb } from "@/server/db/system";
import { titlesOf } from "../support/posts";
import { outcomeOf, scenario } from "../support/scenario";

scenario(
  "a job's system caller does anything, inside one organization",
  async ({ acme, globex, people, posts }) => {
    const db = systemDb(acme.id);
    expect(titlesOf(await db.post.findMany())).toEqual(
      Object.keys(posts)
        .filter((name) => name !== "foreign")
        .sort(),
    );
    expect(await db.post.perform("publish", { id: posts.ownDraft.id })).toMatchObject({
      status: "published",
      editorNotes: expect.any(String),
    });
    expect(
      await db.post.create({ data: { title: "", body: "", authorId: people.author.id, status: "review" } }),
    ).toMatchObject({ status: "review" });
    expect(await outcomeOf(db.post.delete({ where: { id: posts.foreign.id } }))).toBe("NOT_FOUND");
    expect(await outcomeOf(db.post.updateMany({ data: { orgId: globex.id } }))).toBe("FORBIDDEN");
  },
);

scenario(
  "no request can become it: not by a role's name, nor by holding every scope",
  async ({ as, ctxOf, acme, people, posts }) => {
    const role = await as("owner").role.create({
      orgId: acme.id,
      name: "System",
      scopes: [],
      inherits: [acme.roles.admin],
    });
    await as("owner").member.setRoles({
      orgId: acme.id,
      id: people.owner.memberId,
      roleIds: [acme.roles.owner, role.id],
    });
    const { db } = await ctxOf("owner");
    expect(
      await outcomeOf(db.post.update({ where: { id: posts.ownDraft.id }, data: { status: "published" } })),
    ).toBe("FORBIDDEN");
  },
);
