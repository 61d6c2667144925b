import { randomUUID } from "node:crypto";
import { expect, onTestFinished, vi } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { outcomeOf, outcomesOf, refusal, scenario as base, type Who } from "../support/scenario";
import { makePerson } from "../support/world";

const scenario = base.extend<{ write: (who: Who, more?: object) => Promise<unknown> }>({
  write: ({ as, acme }, use) =>
    use((who, more) => as(who).team.create({ orgId: acme.id, name: `Counted ${randomUUID()}`, ...more })),
});
const countTeams = () => prisma().team.count({ where: { name: { startsWith: "Counted" } } });
const perMonth = (uses: number) => ({ limits: { "create:team": uses } });

scenario("twenty requests at once against ten make ten teams", async ({ as, acme, write, memberWith }) => {
  const member = await memberWith(["create:team"], perMonth(10));
  expect(await outcomesOf(Array.from({ length: 20 }, () => write(member)))).toEqual([
    ...Array(10).fill("OK"),
    ...Array(10).fill("TOO_MANY_REQUESTS"),
  ]);
  expect(await countTeams()).toBe(10);
  expect((await as(member).access.usage({ orgId: acme.id })).items).toEqual([
    { scope: "create:team", label: "Create teams", limit: 10, used: 10 },
  ]);
  await expect(write(member)).rejects.toMatchObject(
    refusal("TOO_MANY_REQUESTS", "limit of 10 a month for Create teams"),
  );
  expect(await outcomeOf(write(await makePerson("peer", acme, [member.roleId])))).toBe("OK");
});

scenario("a failed create uses nothing up", async ({ teams, write, memberWith }) => {
  const member = await memberWith(["create:team"], perMonth(1));
  expect([
    await outcomeOf(write(member, { name: "" })),
    await outcomeOf(write(member, { name: teams.north.name })),
    await outcomeOf(write(member)),
    await outcomeOf(write(member)),
  ]).toEqual(["BAD_REQUEST", "CONFLICT", "OK", "TOO_MANY_REQUESTS"]);
});

scenario.for([
  [["one"], 1],
  [["one", "three"], 3],
  [["one", "viewer"], 1],
  [["one", "admin"], undefined],
  [["capsAdmin"], 2],
  [["inheritsOne"], 1],
  [["generousHeir"], 1],
  [["zero"], 0],
] as const)("the roles %j give the limit %s", async ([held, limit], { as, acme, write, memberWith }) => {
  const roleOf = async (...args: Parameters<typeof memberWith>) => (await memberWith(...args)).roleId;
  const one = await roleOf(["create:team"], perMonth(1));
  const roles = {
    ...acme.roles,
    one,
    zero: await roleOf(["create:team"], perMonth(0)),
    three: await roleOf(["create:team"], perMonth(3)),
    capsAdmin: await roleOf([], { inherits: [acme.roles.admin], ...perMonth(2) }),
    inheritsOne: await roleOf([], { inherits: [one] }),
    generousHeir: await roleOf([], { inherits: [one], ...perMonth(4) }),
  };
  const member = await makePerson(
    "member",
    acme,
    held.map((name) => roles[name]),
  );
  expect((await as(member).account.me()).memberships[0]?.limits["create:team"]).toBe(limit);
  await outcomesOf(Array.from({ length: 5 }, () => write(member)));
  expect(await countTeams()).toBe(limit ?? 5);
});

scenario("the count starts again with the UTC month", async ({ write, memberWith }) => {
  const member = await memberWith(["create:team"], perMonth(1));
  onTestFinished(() => void vi.useRealTimers());
  const writeAt = (time: string) => (vi.setSystemTime(time), outcomeOf(write(member)));
  expect([
    await writeAt("2026-01-01T00:00:00Z"),
    await writeAt("2026-01-31T23:59:59Z"),
    await writeAt("2026-02-01T00:00:00Z"),
  ]).toEqual(["OK", "TOO_MANY_REQUESTS", "OK"]);
});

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
