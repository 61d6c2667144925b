import { expectTypeOf, test } from "vitest";
import { defineResource } from "@/lib/access";
import { models } from "@/lib/generated/models";
import { requireScope, type OrgContext } from "@/server/trpc";

declare const ctx: OrgContext;

test("a guard takes no variant", () => {
  requireScope("update:post");
  // @ts-expect-error a variant
  requireScope("update:post:own-draft");
});

test("a condition on a value that its enum lacks does not compile", () => {
  const text = { label: "", description: "" };
  defineResource("post", {
    model: models.Post,
    scopes: { "read:post:x": { ...text, when: { status: "draft" }, except: ["body"] } },
  });
  defineResource("post", {
    model: models.Post,
    // @ts-expect-error no such status
    scopes: { "read:post:x": { ...text, when: { status: "live" } } },
  });
});

test("a field that a rule can hide may be absent, and a related row may be null", async () => {
  const post = await ctx.db.post.findUniqueOrThrow({ where: { id: "" }, include: { author: true } });
  expectTypeOf(post.title).toEqualTypeOf<string>();
  expectTypeOf(post.editorNotes).toEqualTypeOf<string | null | undefined>();
  expectTypeOf(post.author?.createdAt).toEqualTypeOf<Date | undefined>();
  expectTypeOf(await ctx.db.post.findMany({ select: { id: true, editorNotes: true } })).toEqualTypeOf<
    { id: string; editorNotes?: string | null }[]
  >();
  expectTypeOf((await ctx.db.post.perform("publish", { id: "" })).editorNotes).toEqualTypeOf<
    string | null | undefined
  >();
});

test("ctx.db takes a model's own fields and actions", async () => {
  await ctx.db.post.create({ data: { title: "", body: "" } });
  await ctx.db.post.count({ where: ctx.access.where("update:post") });
  // @ts-expect-error a post needs a body
  await ctx.db.post.create({ data: { title: "" } });
  // @ts-expect-error no such action
  await ctx.db.post.perform("archive", { id: "" });
});
