import { expect, onTestFinished, vi } from "vitest";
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

scenario.for([
  [["one"], 1],
  [["one", "three"], 3],
  [["one", "viewer"], 1],
  [["one", "author"], undefined],
  [["capsAuthor"], 2],
  [["inheritsOne"], 1],
  [["generousHeir"], 1],
  [["zero"], 0],
] as const)("the roles %j give the limit %s", async ([held, limit], { as, acme, write, memberWith }) => {
  const roleOf = async (...args: Parameters<typeof memberWith>) => (await memberWith(...args)).roleId;
  const one = await roleOf(["create:post"], perMonth(1));
  const roles = {
    ...acme.roles,
    one,
    zero: await roleOf(["create:post"], perMonth(0)),
    three: await roleOf(["create:post"], perMonth(3)),
    capsAuthor: await roleOf([], { inherits: [acme.roles.author], ...perMonth(2) }),
    inheritsOne: await roleOf([], { inherits: [one] }),
    generousHeir: await roleOf([], { inherits: [one], ...perMonth(4) }),
  };
  const member = await makePerson(
    "member",
    acme,
    held.map((name) => roles[name]),
  );
  expect((await as(member).account.me()).memberships[0]?.limits["create:post"]).toBe(limit);
  await outcomesOf(Array.from({ length: 5 }, () => write(member)));
  expect(await countPosts()).toBe(limit ?? 5);
});

scenario("the count starts again with the UTC month", async ({ write, memberWith }) => {
  const member = await memberWith(["create:post"], perMonth(1));
  onTestFinished(() => void vi.useRealTimers());
  const writeAt = (time: string) => (vi.setSystemTime(time), outcomeOf(write(member)));
  expect([
    await writeAt("2026-01-01T00:00:00Z"),
    await writeAt("2026-01-31T23:59:59Z"),
    await writeAt("2026-02-01T00:00:00Z"),
  ]).toEqual(["OK", "TOO_MANY_REQUESTS", "OK"]);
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

scenario(
  "a scope that ctx.db does not write is counted by its guard, and only when the call succeeds",
  async ({ as, acme, people, memberWith }) => {
    const member = await memberWith(["create:invitation"], {
      inherits: [acme.roles.viewer],
      limits: { "create:invitation": 2 },
    });
    const invite = (email: string) =>
      as(member).invitation.create({ orgId: acme.id, email, roleIds: [acme.roles.viewer] });
    expect(await outcomeOf(invite(people.viewer.email))).toBe("CONFLICT");
    expect(await outcomesOf(["a", "b", "c"].map((name) => invite(`${name}@example.test`)))).toEqual([
      "OK",
      "OK",
      "TOO_MANY_REQUESTS",
    ]);
  },
);
