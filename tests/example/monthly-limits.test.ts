// Limits that ctx.db counts as it writes.
import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { outcomeOf, outcomesOf, refusal, scenario as base, type Who } from "../support/scenario";
import { makePerson } from "../support/world";

const scenario = base.extend<{ write: (who: Who, more?: object) => Promise<unknown> }>({
  write: ({ as, acme }, use) =>
    use((who, more) => as(who).post.create({ orgId: acme.id, title: "Counted", body: "", ...more })),
});
const countPosts = () => prisma().post.count({ where: { title: "Counted" } });
const perMonth = (uses: number) => ({ limits: { "create:post": uses } });

scenario("twenty requests at once against ten make ten posts", async ({ as, acme, write, memberWith }) => {
  const member = await memberWith(["create:post"], perMonth(10));
  expect(await outcomesOf(Array.from({ length: 20 }, () => write(member)))).toEqual([
    ...Array(10).fill("OK"),
    ...Array(10).fill("TOO_MANY_REQUESTS"),
  ]);
  expect(await countPosts()).toBe(10);
  expect((await as(member).access.usage({ orgId: acme.id })).items).toEqual([
    { scope: "create:post", label: "Create posts", limit: 10, used: 10 },
  ]);
  await expect(write(member)).rejects.toMatchObject(
    refusal("TOO_MANY_REQUESTS", "limit of 10 a month for Create posts"),
  );
  expect(await outcomeOf(write(await makePerson("peer", acme, [member.roleId])))).toBe("OK");
});

scenario("a failed create uses nothing up", async ({ people, teams, write, memberWith }) => {
  const member = await memberWith(["create:post"], perMonth(1));
  for (const bad of [
    { title: "" },
    { editorNotes: "No" },
    { teamId: teams.foreign.id },
    { coauthorIds: [people.outsider.id] },
  ]) {
    expect(await outcomeOf(write(member, bad))).toMatch(/BAD_REQUEST|FORBIDDEN|NOT_FOUND/);
  }
  expect([await outcomeOf(write(member)), await outcomeOf(write(member))]).toEqual([
    "OK",
    "TOO_MANY_REQUESTS",
  ]);
});

scenario(
  "bulk writes count each row, with no guard in sight, and an undone transaction counts none",
  async ({ ctxOf, posts, memberWith }) => {
    const { db } = await ctxOf(
      await memberWith(["read:post", "create:post", "publish:post", "delete:post"], {
        limits: { "create:post": 3, "publish:post": 1, "delete:post": 2 },
      }),
    );
    const rows = (length: number) => ({
      data: Array.from({ length }, () => ({ title: "Counted", body: "" })),
    });
    await expect(
      db.$transaction((tx) => tx.post.createMany(rows(3)).then(() => Promise.reject(new Error("Undone")))),
    ).rejects.toThrow("Undone");
    expect([
      await outcomeOf(db.post.createMany(rows(4))),
      await outcomeOf(db.post.createMany(rows(3))),
    ]).toEqual(["TOO_MANY_REQUESTS", "OK"]);
    expect(await outcomeOf(db.post.deleteMany({ where: { title: "Counted" } }))).toBe("TOO_MANY_REQUESTS");
    expect(await countPosts()).toBe(3);

    const publish = (id: string) => outcomeOf(db.post.perform("publish", { id }));
    expect([
      await publish(posts.ownPublished.id),
      await publish(posts.ownDraft.id),
      await publish(posts.ownReview.id),
    ]).toEqual(["CONFLICT", "OK", "TOO_MANY_REQUESTS"]);
  },
);
