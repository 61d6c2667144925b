import { expect } from "vitest";
import { hasRole } from "@/lib/access";
import { prisma } from "@/server/db/unrestricted";
import { outcomeOf, outcomesOf, refusal, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

scenario(
  "a change to a role reaches everyone who inherits it, from the next request",
  async ({ as, acme, teams, memberWith }) => {
    const orgId = acme.id;
    const base = await memberWith(["read:team"]);
    const heir = await memberWith([], {
      inherits: [(await memberWith([], { inherits: [base.roleId] })).roleId],
    });
    const remove = () => outcomeOf(as(heir).team.delete({ orgId, id: teams.north.id }));
    expect(await remove()).toBe("FORBIDDEN");
    await as("admin").role.update({ orgId, id: base.roleId, scopes: ["read:team", "delete:team"] });
    expect(await remove()).toBe("OK");
  },
);

scenario("an update changes only what it is given, and never the key", async ({ as, acme, memberWith }) => {
  const member = await memberWith(["create:team"], {
    inherits: [acme.roles.viewer],
    limits: { "create:team": 2 },
  });
  await as("admin").role.update({ orgId: acme.id, id: member.roleId, name: "Renamed" });
  const { items } = await as("viewer").role.list({ orgId: acme.id, cursor: acme.roles.viewer });
  expect(items).toMatchObject([
    {
      key: "custom-1",
      name: "Renamed",
      scopes: ["create:team"],
      inherits: [acme.roles.viewer],
      limits: { "create:team": 2 },
    },
  ]);
  expect(hasRole(await as(member).account.me(), acme.id, "custom-1")).toBe(true);
});

scenario("no name gives a role the key of a built-in one", async ({ as, acme }) => {
  const create = (name: string) => as("admin").role.create({ orgId: acme.id, name, scopes: [] });
  expect(await outcomeOf(create("OWNER"))).toBe("CONFLICT");
  expect([(await create("Owner!")).key, (await create("Visitor")).key]).toEqual(["owner-2", "visitor-2"]);
});

scenario("a cycle is refused by name, also when its two halves race", async ({ as, acme, memberWith }) => {
  const inherit = (id: string, parent: string) =>
    as("owner").role.update({ orgId: acme.id, id, inherits: [parent] });
  const [a, b] = [(await memberWith([])).roleId, (await memberWith([])).roleId];
  await expect(inherit(a, a)).rejects.toMatchObject(refusal("BAD_REQUEST", "custom-1 → custom-1"));
  expect(await outcomesOf([inherit(a, b), inherit(b, a)])).toEqual(["BAD_REQUEST", "OK"]);
  expect(await prisma().roleInheritance.count()).toBe(1);
});

scenario("bad scopes and limits are refused, and leave nothing behind", async ({ as, acme }) => {
  const before = await snapshot();
  for (const [fields, message] of [
    [{ scopes: ["fly:kite"] }, 'no scope "fly:kite"'],
    [{ limits: { "create:team": -1 } }, "whole number"],
    [{ limits: { "fly:kite": 1 } }, 'no scope "fly:kite"'],
    [{ limits: { "read:team": 1 } }, "Reading cannot be limited"],
    [{ limits: { "delete:team": 1 } }, "does not grant"],
  ] as [object, string][]) {
    await expect(
      as("owner").role.create({ orgId: acme.id, name: "Bad", scopes: ["create:team"], ...fields }),
    ).rejects.toMatchObject(refusal("BAD_REQUEST", message));
  }
  expect(
    await outcomeOf(
      as("owner").role.create({ orgId: acme.id, name: "Heir", scopes: [], inherits: [acme.roles.owner] }),
    ),
  ).toBe("FORBIDDEN");
  expect(await snapshot()).toEqual(before);
});

scenario(
  "a role's maker needs scopes that cover it, and a limit as high",
  async ({ as, acme, memberWith }) => {
    const maker = await memberWith(
      ["create:role", "update:role", "delete:role", "read:team", "create:team"],
      { limits: { "create:team": 5 } },
    );
    const orgId = acme.id;
    let made = 0;
    const create = (scopes: string[], more = {}) =>
      outcomeOf(as(maker).role.create({ orgId, name: `Made ${++made}`, scopes, ...more }));
    expect([
      await create(["read:team"]),
      await create(["create:team"], { limits: { "create:team": 5 } }),
    ]).toEqual(["OK", "OK"]);
    expect([
      await create(["update:team"]),
      await create([], { inherits: [acme.roles.viewer] }),
      await create(["create:team"]),
      await create(["create:team"], { limits: { "create:team": 6 } }),
      await outcomeOf(as(maker).role.update({ orgId, id: maker.roleId, limits: {} })),
    ]).toEqual(Array(5).fill("FORBIDDEN"));

    const { id } = await as("owner").role.create({ orgId, name: "Higher", scopes: ["delete:team"] });
    expect([
      await outcomeOf(as(maker).role.update({ orgId, id, scopes: [] })),
      await outcomeOf(as(maker).role.delete({ orgId, id })),
    ]).toEqual(["FORBIDDEN", "FORBIDDEN"]);
  },
);

scenario(
  "a role that a member, an invitation or another role uses is not deleted",
  async ({ as, acme, memberWith }) => {
    const orgId = acme.id;
    const make = async (name: string, inherits: string[] = []) =>
      (await as("owner").role.create({ orgId, name, scopes: [], inherits })).id;
    const [invited, parent] = [await make("Invited"), await make("Parent")];
    const heir = await make("Heir", [parent]);
    await as("owner").invitation.create({ orgId, email: "new@example.test", roleIds: [invited] });
    const remove = (id: string) => outcomeOf(as("owner").role.delete({ orgId, id }));
    expect([
      await remove((await memberWith([])).roleId),
      await remove(invited),
      await remove(parent),
    ]).toEqual(["CONFLICT", "CONFLICT", "CONFLICT"]);
    expect([await remove(heir), await remove(parent), await remove(parent)]).toEqual([
      "OK",
      "OK",
      "NOT_FOUND",
    ]);
  },
);
