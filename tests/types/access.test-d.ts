import type { Session as NextAuthSession } from "next-auth";
import { expectTypeOf, test } from "vitest";
import type { Can, useAccess } from "@/components/access";
import { defineResource, hasScope, type Session } from "@/lib/access";
import { models } from "@/lib/generated/models";
import type { sessionUserFields } from "@/lib/session-user";
import "@/server/auth/next-auth";
import { orgProcedure, requireScope, type OrgContext } from "@/server/trpc";

declare const ctx: OrgContext;

test("a mistyped scope does not compile", () => {
  requireScope("update:post");
  // @ts-expect-error no such scope
  requireScope("update:psot");
  // @ts-expect-error a guard takes no variant
  requireScope("update:post:own-draft");
  // @ts-expect-error no such scope
  hasScope(ctx.session, ctx.org.id, "edit:post");
  expectTypeOf<"edit:post">().not.toExtend<Parameters<typeof Can>[0]["scope"]>();
});

test("a mistyped declaration does not compile", () => {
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
  // @ts-expect-error no such field
  defineResource("post", { model: models.Post, scopes: { "read:post:x": { ...text, except: ["notes"] } } });
  // @ts-expect-error a scope of another resource
  defineResource("post", { model: models.Post, scopes: { "read:page": text } });
});

test("an orgProcedure offers nothing until it has a guard", () => {
  expectTypeOf<keyof typeof orgProcedure>().toEqualTypeOf<"use">();
  // @ts-expect-error an ordinary middleware is no guard
  orgProcedure.use(({ next }) => next());
});

test("the session's user has the listed fields, on both sides", () => {
  expectTypeOf<keyof Session["user"]>().toEqualTypeOf<keyof typeof sessionUserFields>();
  expectTypeOf(ctx.session.user).toEqualTypeOf<Session["user"]>();
  expectTypeOf<ReturnType<typeof useAccess>["session"]["user"]>().toEqualTypeOf<Session["user"]>();
  expectTypeOf<NextAuthSession["user"]>().toEqualTypeOf<Session["user"]>();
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
  const { user } = await ctx.db.membership.findFirstOrThrow({ include: { user: true } });
  expectTypeOf(user).toBeNullable();
});

test("ctx.db has only what has rules", async () => {
  await ctx.db.post.create({ data: { title: "", body: "" } });
  await ctx.db.post.count({ where: ctx.access.where("update:post") });
  // @ts-expect-error a post needs a body
  await ctx.db.post.create({ data: { title: "" } });
  // @ts-expect-error no such action
  await ctx.db.post.perform("archive", { id: "" });
  expectTypeOf(ctx.db).not.toHaveProperty("session");
  expectTypeOf(ctx.db).not.toHaveProperty("$queryRawUnsafe");
  expectTypeOf(ctx.db.role).not.toHaveProperty("update");
});
