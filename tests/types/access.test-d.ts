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
  requireScope("update:team");
  // @ts-expect-error no such scope
  requireScope("update:taem");
  // @ts-expect-error no such scope
  hasScope(ctx.session, ctx.org.id, "edit:team");
  expectTypeOf<"edit:team">().not.toExtend<Parameters<typeof Can>[0]["scope"]>();
});

test("a mistyped declaration does not compile", () => {
  const text = { label: "", description: "" };
  defineResource("team", {
    model: models.Team,
    scopes: { "read:team:x": { ...text, when: { name: "North" }, except: ["createdAt"] } },
  });
  defineResource("team", {
    model: models.Team,
    // @ts-expect-error a name is no number
    scopes: { "read:team:x": { ...text, when: { name: 7 } } },
  });
  // @ts-expect-error no such field
  defineResource("team", { model: models.Team, scopes: { "read:team:x": { ...text, except: ["notes"] } } });
  // @ts-expect-error a scope of another resource
  defineResource("team", { model: models.Team, scopes: { "read:page": text } });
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
  const key = await ctx.db.apiKey.findUniqueOrThrow({ where: { id: "" } });
  expectTypeOf(key.name).toEqualTypeOf<string>();
  expectTypeOf(key.secretHash).toEqualTypeOf<string | undefined>();
  expectTypeOf(await ctx.db.apiKey.findMany({ select: { id: true, secretHash: true } })).toEqualTypeOf<
    { id: string; secretHash?: string }[]
  >();
  const { user } = await ctx.db.membership.findFirstOrThrow({ include: { user: true } });
  expectTypeOf(user).toBeNullable();
  expectTypeOf(user?.createdAt).toEqualTypeOf<Date | undefined>();
});

test("ctx.db has only what has rules", async () => {
  await ctx.db.team.count({ where: ctx.access.where("update:team") });
  expectTypeOf(ctx.db).not.toHaveProperty("session");
  expectTypeOf(ctx.db).not.toHaveProperty("$queryRawUnsafe");
  expectTypeOf(ctx.db.role).not.toHaveProperty("update");
});
