import { expect } from "vitest";
import { router } from "@/server/trpc";
import { handler } from "../support/careless";
import { contextOf, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

const careless = router({
  query: handler((db, input) => db[input.model].findMany(input.args)),
  promote: handler((db, input) => db.membershipRole.create({ data: input })),
  rawRead: handler(
    (db) =>
      db.$queryRaw`SELECT name FROM "Team" UNION ALL SELECT email FROM "User" UNION ALL SELECT name FROM "Organization"`,
  ),
  rawWrite: handler((db) => db.$executeRaw`UPDATE "Team" SET name = name || ' overwritten'`),
});

scenario("careless reads leak nothing", async ({ world, as, acme, globex }) => {
  await as("owner").invitation.create({
    orgId: acme.id,
    email: "invited@example.test",
    roleIds: [acme.roles.viewer],
  });
  const viewer = careless.createCaller(contextOf(world, "viewer"));
  const attempts = [
    ...["team", "user", "session", "membership", "invitation", "constructor"].map((model) => ({ model })),
    { model: "team", args: { where: { orgId: globex.id } } },
    { model: "team", args: { where: { OR: [{ orgId: { not: "" } }] } } },
    { model: "team", args: { include: { org: { include: { invitations: true } } } } },
    { model: "membership", args: { include: { invitations: true } } },
    { model: "user", args: { include: { sessions: true, password: true } } },
  ];
  const answers = JSON.stringify(
    await Promise.all(
      attempts.map((input) =>
        viewer.query({ orgId: acme.id, ...input } as never).catch(({ message }) => message),
      ),
    ),
  );
  expect(answers).toMatch(/North.*owner@example.test/);
  expect(answers).not.toMatch(new RegExp(`Abroad|invited@|outsider|loner|tokenHash|${globex.id}`));
});

scenario("a careless write gives nobody a role", async ({ world, acme, people }) => {
  const before = await snapshot();
  const input = { orgId: acme.id, membershipId: people.author.memberId, roleId: acme.roles.owner };
  await expect(
    careless.createCaller(contextOf(world, "author")).promote(input as never),
  ).rejects.toMatchObject({ cause: { message: expect.stringContaining("read-only here") } });
  expect(await snapshot()).toEqual(before);
});

scenario("careless raw SQL stays inside the organization", async ({ world, acme, globex }) => {
  const viewer = careless.createCaller(contextOf(world, "viewer"));
  const before = await snapshot(globex.id);
  const read = JSON.stringify(await viewer.rawRead({ orgId: acme.id } as never));
  expect(read).toContain("North");
  expect(read).not.toMatch(/Abroad|outsider|loner|Globex/);
  expect(await viewer.rawWrite({ orgId: acme.id } as never)).toBe(2);
  expect(await snapshot(globex.id)).toEqual(before);
});
