import { describe, expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { isPublicMailDomain } from "@/server/features/joining/public-domains";
import { outcomeOf, outcomesOf, refusal, scenario as base, type Who } from "../support/scenario";
import { makePerson, snapshot } from "../support/world";

const scenario = base.extend<{
  makeLink: (more?: object, by?: Who) => Promise<{ id: string; token: string }>;
}>({
  makeLink: ({ as, acme }, use) =>
    use(async (more, by = "admin") => {
      const { id, url } = await as(by).joinLink.create({
        orgId: acme.id,
        roleId: acme.roles.author,
        maxUses: 3,
        expiresAt: "2999-01-01",
        ...more,
      });
      return { id, token: new URL(url).searchParams.get("token")! };
    }),
});

describe("a pending invitation", () => {
  scenario(
    "is shown to its address alone, which accepts or declines it",
    async ({ as, acme, globex, people }) => {
      const { id } = await as("owner").invitation.create({
        orgId: acme.id,
        email: people.loner.email,
        roleIds: [acme.roles.editor],
      });
      const other = await as("outsider").invitation.create({
        orgId: globex.id,
        email: people.loner.email,
        roleIds: [globex.roles.viewer],
      });
      expect((await as("loner").invitation.pending()).invitations).toMatchObject([
        { orgName: "Globex" },
        { id, orgName: "Acme", roleNames: ["Editor"] },
      ]);
      expect((await as("outsider").invitation.pending()).invitations).toEqual([]);
      expect(
        await outcomesOf([
          as("outsider").invitation.accept({ id }),
          as("outsider").invitation.decline({ id }),
        ]),
      ).toEqual(["NOT_FOUND", "NOT_FOUND"]);

      await as("loner").invitation.accept({ id });
      await as("loner").invitation.decline({ id: other.id });
      expect((await as("loner").account.me()).memberships).toMatchObject([
        { name: "Acme", roles: [{ key: "editor" }] },
      ]);
      expect(await prisma().invitation.count()).toBe(0);
    },
  );
});

describe("a join link", () => {
  scenario(
    "gives its role to as many people as it has uses, also under a race",
    async ({ as, acme, makeLink }) => {
      const { token } = await makeLink();
      expect(
        JSON.stringify([await snapshot(), await as("owner").joinLink.list({ orgId: acme.id })]),
      ).not.toContain(token);
      expect(await as("visitor").joinLink.preview({ token })).toMatchObject({
        orgName: "Acme",
        roleName: "Author",
      });
      expect(await outcomeOf(as("viewer").joinLink.accept({ token }))).toBe("CONFLICT");

      const crowd = await Promise.all([1, 2, 3, 4, 5, 6].map((number) => makePerson(`guest${number}`)));
      expect(await outcomesOf(crowd.map((guest) => as(guest).joinLink.accept({ token })))).toEqual([
        ...Array(3).fill("BAD_REQUEST"),
        "OK",
        "OK",
        "OK",
      ]);
      expect(
        (await as("owner").member.list({ orgId: acme.id, search: "guest" })).items.map(
          ({ roleIds }) => roleIds,
        ),
      ).toEqual(Array(3).fill([acme.roles.author]));
    },
  );

  scenario.for(["expired", "revoked", "its maker demoted", "its maker removed", "its role raised"])(
    "grants nothing once %s",
    async (how, { as, acme, people, makeLink }) => {
      const orgId = acme.id;
      const role = await as("owner").role.create({ orgId, name: "Guest", scopes: [] });
      const { id, token } = await makeLink({ roleId: role.id });
      await {
        expired: () => prisma().joinLink.updateMany({ data: { expiresAt: new Date(Date.now() - 1) } }),
        revoked: () => as("owner").joinLink.revoke({ orgId, id }),
        "its maker demoted": () =>
          as("owner").member.setRoles({ orgId, id: people.admin.memberId, roleIds: [acme.roles.publisher] }),
        "its maker removed": () => as("owner").member.remove({ orgId, id: people.admin.memberId }),
        "its role raised": () => as("owner").role.update({ orgId, id: role.id, scopes: ["delete:org"] }),
      }[how]!();
      expect(
        await outcomesOf([as("visitor").joinLink.preview({ token }), as("loner").joinLink.accept({ token })]),
      ).toEqual(["BAD_REQUEST", "BAD_REQUEST"]);
    },
  );

  scenario(
    "is never for Owner, a past date or more than its maker holds, and counts its uses against a limit",
    async ({ acme, makeLink, memberWith }) => {
      const maker = await memberWith(["create:invitation"], {
        inherits: [acme.roles.author],
        limits: { "create:invitation": 4 },
      });
      expect([
        await outcomeOf(makeLink({ roleId: acme.roles.owner }, "owner")),
        await outcomeOf(makeLink({ expiresAt: "2020-01-01" })),
        await outcomeOf(makeLink({ roleId: (await memberWith(["read:audit"])).roleId }, maker)),
        await outcomeOf(makeLink({ maxUses: 3 }, maker)),
        await outcomeOf(makeLink({ maxUses: 2 }, maker)),
      ]).toEqual(["FORBIDDEN", "BAD_REQUEST", "FORBIDDEN", "OK", "TOO_MANY_REQUESTS"]);
    },
  );
});

describe("an email domain", () => {
  scenario(
    "lets in addresses at exactly that domain, with its default role",
    async ({ as, acme, people }) => {
      const { id } = await as("admin").joinDomain.create({
        orgId: acme.id,
        domain: " Example.TEST",
        roleId: acme.roles.viewer,
      });
      for (const email of ["a@sub.example.test", "a@notexample.test", "example.test@other.test"]) {
        await prisma().user.update({ where: { id: people.outsider.id }, data: { email } });
        expect([
          (await as("outsider").invitation.pending()).domains,
          await outcomeOf(as("outsider").joinDomain.accept({ id })),
        ]).toEqual([[], "NOT_FOUND"]);
      }
      expect((await as("loner").invitation.pending()).domains).toMatchObject([
        { id, orgName: "Acme", roleName: "Viewer" },
      ]);
      await as("loner").joinDomain.accept({ id });
      expect((await as("loner").org.get({ orgId: acme.id })).roles).toMatchObject([{ key: "viewer" }]);
      expect((await as("loner").invitation.pending()).domains).toEqual([]);
    },
  );

  scenario(
    "must be the admin's own, not a public provider's, and not a way round a limit",
    async ({ as, acme, people, memberWith }) => {
      const add = (who: Who, domain: string) =>
        as(who).joinDomain.create({ orgId: acme.id, domain, roleId: acme.roles.viewer });
      await expect(add("admin", "other.test")).rejects.toMatchObject(
        refusal("FORBIDDEN", "your own address"),
      );
      await prisma().user.update({ where: { id: people.admin.id }, data: { email: "admin@gmail.com" } });
      await expect(add("admin", "gmail.com")).rejects.toMatchObject(
        refusal("BAD_REQUEST", "Anyone can get an address"),
      );
      const limited = await memberWith(["create:invitation"], {
        inherits: [acme.roles.viewer],
        limits: { "create:invitation": 9 },
      });
      await expect(add(limited, "example.test")).rejects.toMatchObject(refusal("FORBIDDEN", "monthly limit"));
      expect(
        ["outlook.de", "proton.me", "fastmail.com", "x.mozmail.com", "acme.com.ar", "acme.test"].map(
          isPublicMailDomain,
        ),
      ).toEqual([true, true, true, true, false, false]);
    },
  );
});

scenario(
  "neither a link nor a domain undoes a removal or a suspension, and an invitation does",
  async ({ as, acme, people, makeLink }) => {
    const orgId = acme.id;
    const { token } = await makeLink({ maxUses: 9 });
    const { id } = await as("admin").joinDomain.create({
      orgId,
      domain: "example.test",
      roleId: acme.roles.viewer,
    });
    const comeBack = async (who: Who) => [
      await outcomeOf(as(who).joinLink.accept({ token })),
      await outcomeOf(as(who).joinDomain.accept({ id })),
    ];

    await as("admin").member.suspend({ orgId, id: people.editor.memberId });
    expect(await comeBack("editor")).toEqual(["CONFLICT", "CONFLICT"]);
    await as("admin").member.remove({ orgId, id: people.author.memberId });
    expect(await comeBack("author")).toEqual(["FORBIDDEN", "FORBIDDEN"]);
    expect((await as("author").invitation.pending()).domains).toEqual([]);

    expect(await comeBack(await makePerson("author+2"))).toEqual(["FORBIDDEN", "FORBIDDEN"]);
    await prisma().user.delete({ where: { id: people.author.id } });
    const reborn = await makePerson("author");
    expect(await comeBack(reborn)).toEqual(["FORBIDDEN", "FORBIDDEN"]);
    await as(reborn).invitation.accept({
      id: (await as("admin").invitation.create({ orgId, email: reborn.email, roleIds: [acme.roles.viewer] }))
        .id,
    });
    await as(reborn).org.leave({ orgId });
    expect(await comeBack(reborn)).toEqual(["OK", "CONFLICT"]);
  },
);

scenario(
  "leaving and joining again does not start a monthly limit afresh",
  async ({ as, acme, makeLink, memberWith }) => {
    const orgId = acme.id;
    const member = await memberWith(["create:team"], { limits: { "create:team": 1 } });
    const write = (name: string) => outcomeOf(as(member).team.create({ orgId, name }));
    expect(await write("East")).toBe("OK");
    await as(member).org.leave({ orgId });
    await as(member).joinLink.accept(await makeLink({ roleId: member.roleId }));
    expect(await write("West")).toBe("TOO_MANY_REQUESTS");
  },
);

scenario(
  "what a demoted admin left open is shown as lapsed, and offered to nobody",
  async ({ as, acme, people, makeLink }) => {
    const orgId = acme.id;
    await makeLink();
    await as("admin").joinDomain.create({ orgId, domain: "example.test", roleId: acme.roles.viewer });
    await as("admin").invitation.create({
      orgId,
      email: people.outsider.email,
      roleIds: [acme.roles.viewer],
    });
    const standing = async () =>
      (
        await Promise.all(
          ["joinLink", "joinDomain", "invitation"].map((name) => as("owner")[name].list({ orgId })),
        )
      ).map(({ items }) => items[0].standing);
    expect(await standing()).toEqual([true, true, true]);
    await as("owner").member.setRoles({ orgId, id: people.admin.memberId, roleIds: [acme.roles.viewer] });
    expect(await standing()).toEqual([false, false, false]);
    for (const who of ["loner", "outsider"] as const)
      expect(await as(who).invitation.pending()).toEqual({ invitations: [], domains: [] });

    await as("owner").member.remove({ orgId, id: people.admin.memberId });
    expect((await as("owner").audit.list({ orgId, limit: 1 })).items).toMatchObject([
      { before: { invitations: 1, joinLinks: 1, joinDomains: 1 } },
    ]);
  },
);
