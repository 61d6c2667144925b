import { expect } from "vitest";
import { lockOrg } from "@/server/db/change-access";
import { prisma } from "@/server/db/unrestricted";
import { whileWaitingFor } from "../support/observe";
import { outcomeOf, outcomesOf, refusal, scenario } from "../support/scenario";

const countOwners = (orgId: string) =>
  prisma().membershipRole.count({ where: { orgId, role: { key: "owner" } } });

scenario(
  "a member with several roles has the rights of them all",
  async ({ as, acme, people, teams, memberWith }) => {
    const orgId = acme.id;
    const [creator, renamer] = [await memberWith(["create:team"]), await memberWith(["update:team"])];
    await as("admin").member.setRoles({
      orgId,
      id: people.viewer.memberId,
      roleIds: [acme.roles.author, renamer.roleId, acme.roles.editor, acme.roles.author, creator.roleId],
    });
    expect((await as("viewer").org.get({ orgId })).roles.map(({ key }) => key)).toEqual([
      "editor",
      "author",
      "custom-1",
      "custom-2",
    ]);
    expect([
      await outcomeOf(as("viewer").team.create({ orgId, name: "New" })),
      await outcomeOf(as("viewer").team.update({ orgId, id: teams.north.id, name: "Edited" })),
      await outcomeOf(as("viewer").team.delete({ orgId, id: teams.north.id })),
    ]).toEqual(["OK", "OK", "FORBIDDEN"]);
  },
);

scenario("a member cannot be left with no role", async ({ as, acme, people }) => {
  const strip = as("owner").member.setRoles({ orgId: acme.id, id: people.viewer.memberId, roleIds: [] });
  await expect(strip).rejects.toMatchObject(refusal("BAD_REQUEST", "at least one role"));
});

scenario(
  "nobody gives a role with scopes that they lack, or touches a member who holds more",
  async ({ as, acme, people, memberWith }) => {
    const manager = await memberWith(["update:member", "delete:member", "create:invitation"], {
      inherits: [acme.roles.author],
    });
    const auditor = await memberWith(["read:audit"]);
    const orgId = acme.id;
    const setRoles = (id: string, role: string) =>
      as(manager).member.setRoles({ orgId, id, roleIds: [role] });

    await expect(setRoles(people.viewer.memberId, auditor.roleId)).rejects.toMatchObject(
      refusal("FORBIDDEN", "Read the audit log (read:audit)"),
    );
    expect(await outcomeOf(setRoles(manager.memberId, acme.roles.admin))).toBe("FORBIDDEN");
    expect(await outcomeOf(setRoles(auditor.memberId, acme.roles.viewer))).toBe("FORBIDDEN");
    expect(await outcomeOf(as(manager).member.remove({ orgId, id: auditor.memberId }))).toBe("FORBIDDEN");
    expect(
      await outcomeOf(
        as(manager).invitation.create({ orgId, email: "new@example.test", roleIds: [auditor.roleId] }),
      ),
    ).toBe("FORBIDDEN");

    expect(await outcomeOf(setRoles(people.viewer.memberId, acme.roles.author))).toBe("OK");
    expect(await outcomeOf(as(manager).member.remove({ orgId, id: people.colleague.memberId }))).toBe("OK");
  },
);

scenario.for(["demote each other", "both step down", "both leave"])(
  "an Owner remains when two Owners %s at once",
  async (how, { as, acme, people }) => {
    const orgId = acme.id;
    await as("owner").member.setRoles({ orgId, id: people.admin.memberId, roleIds: [acme.roles.owner] });
    const act = (who: "owner" | "admin", other: "owner" | "admin") =>
      how === "both leave"
        ? as(who).org.leave({ orgId })
        : as(who).member.setRoles({
            orgId,
            id: people[how === "both step down" ? who : other].memberId,
            roleIds: [acme.roles.viewer],
          });
    await Promise.all([as("owner").org.get({ orgId }), as("admin").org.get({ orgId })]);

    const outcomes = await outcomesOf([act("owner", "admin"), act("admin", "owner")]);
    expect(outcomes).toEqual([how === "demote each other" ? "FORBIDDEN" : "CONFLICT", "OK"]);
    expect(await countOwners(orgId)).toBe(1);
  },
);

scenario(
  "a change that waited for the lock is judged by the caller's rights as they are then",
  async ({ as, acme, people }) => {
    const orgId = acme.id;
    const outcome = await whileWaitingFor(
      (tx) =>
        lockOrg(tx, orgId).then(() =>
          tx.membershipRole.updateMany({
            where: { membershipId: people.admin.memberId },
            data: { roleId: acme.roles.viewer },
          }),
        ),
      () => outcomeOf(as("admin").member.remove({ orgId, id: people.viewer.memberId })),
    );
    expect(outcome).toBe("FORBIDDEN");
  },
);

scenario("a removed member is refused at once", async ({ as, acme, people }) => {
  const orgId = acme.id;
  await as("author").team.list({ orgId });
  await as("admin").member.remove({ orgId, id: people.author.memberId });
  expect(await outcomeOf(as("author").team.list({ orgId }))).toBe("FORBIDDEN");
});

scenario(
  "the list has this organization's members, in pages, and can be searched",
  async ({ as, acme, people }) => {
    const first = await as("viewer").member.list({ orgId: acme.id, limit: 4 });
    const second = await as("viewer").member.list({ orgId: acme.id, limit: 4, cursor: first.nextCursor });
    expect([...first.items, ...second.items].map(({ name }) => name)).toEqual([
      "viewer",
      "author",
      "editor",
      "publisher",
      "admin",
      "owner",
      "colleague",
    ]);
    expect(second.nextCursor).toBeNull();
    expect((await as("viewer").member.list({ orgId: acme.id, search: "EDIT" })).items).toMatchObject([
      {
        id: people.editor.memberId,
        userId: people.editor.id,
        email: people.editor.email,
        roleIds: [acme.roles.editor],
      },
    ]);
  },
);

scenario("a suspended member can do nothing, by any way, until restored", async ({ as, acme, people }) => {
  const target = { orgId: acme.id, id: people.admin.memberId };
  const { secret } = await as("admin").apiKey.create({
    orgId: acme.id,
    name: "Key",
    scopes: ["read:member"],
  });
  const { id } = await as("admin").invitation.create({
    orgId: acme.id,
    email: people.loner.email,
    roleIds: [acme.roles.viewer],
  });
  const tryAll = async () => [
    await outcomeOf(as("admin").member.list(target)),
    await outcomeOf(as({ key: secret }).member.list(target)),
    await outcomeOf(as("loner").invitation.accept({ id })),
  ];

  await as("owner").member.suspend(target);
  expect(await tryAll()).toEqual(["FORBIDDEN", "FORBIDDEN", "BAD_REQUEST"]);
  expect(
    await as("owner").access.explain({ orgId: acme.id, memberId: target.id, scope: "read:member" }),
  ).toMatchObject({ allowed: false });
  await as("owner").member.restore(target);
  expect(await tryAll()).toEqual(["OK", "OK", "OK"]);
});

scenario("a suspended Owner does not count as the one that must remain", async ({ as, acme, people }) => {
  const target = { orgId: acme.id, id: people.admin.memberId };
  await as("owner").member.setRoles({ ...target, roleIds: [acme.roles.owner] });
  await as("owner").member.suspend(target);
  expect([
    await outcomeOf(as("owner").org.leave(target)),
    await outcomeOf(as("owner").member.transferOwnership(target)),
  ]).toEqual(["CONFLICT", "CONFLICT"]);
});

scenario(
  "handing over makes the member an Owner and the caller an Admin, in one step",
  async ({ as, acme, people }) => {
    await as("owner").member.transferOwnership({ orgId: acme.id, id: people.viewer.memberId });
    expect([
      (await as("viewer").org.get({ orgId: acme.id })).roles,
      (await as("owner").org.get({ orgId: acme.id })).roles,
    ]).toMatchObject([[{ key: "owner" }], [{ key: "admin" }]]);
  },
);

scenario("search follows a change of name or address", async ({ as, acme, people }) => {
  await prisma().user.update({
    where: { id: people.editor.id },
    data: { name: "Zoë 100%", email: "moved@example.test" },
  });
  const find = async (search: string) =>
    (await as("viewer").member.list({ orgId: acme.id, search })).items.length;
  expect([await find("zoë 100%"), await find("MOVED@"), await find("editor"), await find("%")]).toEqual([
    1, 1, 0, 1,
  ]);
});
