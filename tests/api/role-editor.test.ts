import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { outcomeOf, outcomesOf, refusal, scenario } from "../support/scenario";
import { makePerson, snapshot } from "../support/world";

scenario("of two edits that start from one version, the second is a conflict", async ({ as, acme }) => {
  const { id, version } = await as("owner").role.create({ orgId: acme.id, name: "Shared", scopes: [] });
  const edit = (who: "owner" | "admin", scope: string) =>
    as(who).role.update({ orgId: acme.id, id, version, scopes: [scope] });
  expect(await outcomesOf([edit("owner", "read:audit"), edit("admin", "read:team")])).toEqual([
    "CONFLICT",
    "OK",
  ]);
  expect(await as("owner").role.get({ orgId: acme.id, id })).toMatchObject({
    version: version + 1,
    scopes: [expect.any(String)],
  });
});

scenario(
  "a preview says who gains and loses what, through inheritance too, and saves nothing",
  async ({ as, acme, memberWith }) => {
    const base = await memberWith(["create:team"], { limits: { "create:team": 5 } });
    await memberWith([], { inherits: [base.roleId] });
    const unlimited = await as("owner").role.create({
      orgId: acme.id,
      name: "Unlimited",
      scopes: ["create:team"],
    });
    await makePerson("writer", acme, [base.roleId, unlimited.id]);
    await makePerson("chief", acme, [base.roleId, acme.roles.admin]);
    const before = await snapshot();

    const input = {
      orgId: acme.id,
      id: base.roleId,
      scopes: ["read:audit", "create:team"],
      limits: { "create:team": 2 },
    };
    expect(await as("admin").role.preview(input)).toEqual({
      effects: expect.arrayContaining([
        {
          count: 2,
          names: ["custom-1", "custom-2"],
          gains: ["Read the audit log"],
          loses: ["Create teams beyond 2 a month"],
        },
        { count: 1, names: ["writer"], gains: ["Read the audit log"], loses: [] },
      ]),
      unaffected: 1,
    });
    expect(await snapshot()).toEqual(before);
    const { effects } = await as(await memberWith(["update:role"])).role.preview(input);
    expect(effects.map(({ names }) => names)).toEqual([[], []]);
  },
);

scenario(
  "a role in use is deleted only with a replacement, which takes its place everywhere",
  async ({ as, acme, memberWith }) => {
    const orgId = acme.id;
    const owner = as("owner");
    const { roleId: id, ...member } = await memberWith(["read:audit"]);
    const replacementId = acme.roles.author;
    const both = await makePerson("both", acme, [id, replacementId]);
    const heir = await owner.role.create({ orgId, name: "Heir", scopes: [], inherits: [id] });
    await owner.invitation.create({ orgId, email: "new@example.test", roleIds: [id] });
    await owner.joinLink.create({ orgId, roleId: id, maxUses: 1, expiresAt: "2999-01-01" });
    await owner.joinDomain.create({ orgId, roleId: id, domain: "example.test" });

    await expect(owner.role.delete({ orgId, id })).rejects.toMatchObject(
      refusal("CONFLICT", "2 members, 1 invitation, 1 join link, 1 email domain and 1 other role"),
    );
    await owner.role.delete({ orgId, id, replacementId });
    expect((await owner.audit.list({ orgId, targetId: member.memberId })).items).toMatchObject([
      { after: { roles: ["Author"] } },
    ]);
    for (const who of [member, both])
      expect((await as(who).org.get({ orgId })).roles).toMatchObject([{ key: "author" }]);
    expect(await owner.role.get({ orgId, id: heir.id })).toMatchObject({
      inherits: [replacementId],
      version: 2,
    });
    expect((await owner.invitation.list({ orgId })).items).toMatchObject([{ roleIds: [replacementId] }]);
    expect([
      ...(await owner.joinLink.list({ orgId })).items,
      ...(await owner.joinDomain.list({ orgId })).items,
    ]).toMatchObject([{ roleId: replacementId }, { roleId: replacementId }]);
  },
);

scenario(
  "a replacement cannot be more than one holds, Owner, the role itself, or the start of a cycle",
  async ({ as, acme, memberWith }) => {
    const orgId = acme.id;
    const deleter = await memberWith(["delete:role"]);
    const id = (await memberWith([])).roleId;
    const child = await as("owner").role.create({ orgId, name: "Child", scopes: [], inherits: [id] });
    const grandchild = await as("owner").role.create({
      orgId,
      name: "Grandchild",
      scopes: [],
      inherits: [child.id],
    });
    const replaceWith = (replacementId: string, who = as("owner")) =>
      outcomeOf(who.role.delete({ orgId, id, replacementId }));
    expect([
      await replaceWith(acme.roles.admin, as(deleter)),
      await replaceWith(acme.roles.owner),
      await replaceWith(id),
      await replaceWith(grandchild.id),
    ]).toEqual(["FORBIDDEN", "BAD_REQUEST", "BAD_REQUEST", "BAD_REQUEST"]);
    expect(await replaceWith(child.id)).toBe("OK");
    expect(await prisma().roleInheritance.findMany()).toEqual([
      { orgId, roleId: grandchild.id, parentId: child.id },
    ]);
  },
);

scenario(
  "a role cannot be used to change a holder who has more, nor to lift their limit",
  async ({ as, acme, people, memberWith }) => {
    const orgId = acme.id;
    const weak = as(await memberWith(["update:role", "delete:role", "read:member", "update:team"]));
    const base = await as("owner").role.create({ orgId, name: "Base", scopes: ["read:member"] });
    const capped = await memberWith(["update:team", "read:audit"], { limits: { "update:team": 1 } });
    const unlimited = await memberWith(["update:team"]);
    await as("owner").member.setRoles({
      orgId,
      id: people.owner.memberId,
      roleIds: [acme.roles.owner, base.id],
    });
    // An Owner holds everything either way.
    expect(
      await outcomeOf(weak.role.update({ orgId, id: base.id, scopes: ["read:member"], name: "Renamed" })),
    ).toBe("OK");

    await as("owner").member.setRoles({ orgId, id: capped.memberId, roleIds: [capped.roleId, base.id] });
    for (const attempt of [
      () => weak.role.update({ orgId, id: base.id, scopes: ["read:member", "update:team"] }),
      () => weak.role.update({ orgId, id: base.id, scopes: [] }),
      () => weak.role.delete({ orgId, id: base.id, replacementId: unlimited.roleId }),
    ]) {
      await expect(attempt()).rejects.toMatchObject(refusal("FORBIDDEN", "everyone who has this role"));
    }
  },
);
