import { expect } from "vitest";
import { catalogue } from "@/lib/scopes";
import { sessionUserFields } from "@/lib/session-user";
import { endAllSessions, startSession } from "@/server/auth/sessions";
import { prisma } from "@/server/db/unrestricted";
import { addMember } from "@/server/features/member/changes";
import { authGet, httpBatch, httpQuery } from "../support/http";
import { statementsDuring } from "../support/observe";
import { headersOf, outcomeOf, scenario } from "../support/scenario";

scenario(
  "a warm request spends one statement on who you are and what you may do",
  async ({ world, acme }) => {
    const request = async () =>
      expect((await httpQuery("role.list", { orgId: acme.id }, headersOf(world, "admin"))).status).toBe(200);
    expect((await statementsDuring(request)).length).toBeGreaterThan(1);
    expect(await statementsDuring(request)).toHaveLength(1);
  },
);

scenario.for([false, true])(
  "so does a batch of ten over two organizations (with account.me: %s)",
  async (withMe, { world, acme, globex, people }) => {
    await addMember(prisma(), globex.id, people.admin.id, [globex.roles.viewer]);
    const calls = Array.from({ length: 10 }, (_, index): [string, unknown] => [
      index % 3 ? "org.get" : "role.list",
      { orgId: (index % 2 ? acme : globex).id },
    ]);
    if (withMe) calls[9] = ["account.me", undefined];
    const request = async () => expect((await httpBatch(calls, headersOf(world, "admin"))).status).toBe(200);
    await request();
    expect(await statementsDuring(request)).toHaveLength(1);
  },
);

scenario(
  "requests that arrive together share that statement, and each gets its own answer",
  async ({ as, acme, globex }) => {
    const callers = ["viewer", "outsider", { cookie: "authjs.session-token=forged" }, "owner"] as const;
    const ask = () =>
      Promise.all(
        [acme, globex].flatMap(({ id }) =>
          callers.map((who) =>
            as(who)
              .org.get({ orgId: id })
              .then(
                ({ name, roles }) => `${roles[0]?.name} of ${name}`,
                ({ code }) => code,
              ),
          ),
        ),
      );
    expect(await ask()).toEqual([
      ...["Viewer of Acme", "FORBIDDEN", "UNAUTHORIZED", "Owner of Acme"],
      ...["FORBIDDEN", "Owner of Globex", "UNAUTHORIZED", "FORBIDDEN"],
    ]);
    expect(await statementsDuring(ask)).toHaveLength(1);
  },
);

scenario("a ping touches nothing, even with a cookie", async ({ world }) => {
  expect(
    await statementsDuring(() => httpQuery("system.ping", undefined, headersOf(world, "owner"))),
  ).toEqual([]);
});

scenario("a change in another organization costs this one nothing", async ({ as, acme, globex, people }) => {
  await addMember(prisma(), globex.id, people.admin.id, [globex.roles.viewer]);
  await as("admin").account.me();
  await as("outsider").role.create({ orgId: globex.id, name: "New", scopes: [] });
  expect(await statementsDuring(() => as("admin").org.get({ orgId: acme.id }))).toHaveLength(1);
});

scenario("a change of roles holds from the very next request", async ({ as, acme, people }) => {
  const write = (name: string) => outcomeOf(as("admin").team.create({ orgId: acme.id, name }));
  expect(await write("East")).toBe("OK");
  await as("owner").member.setRoles({
    orgId: acme.id,
    id: people.admin.memberId,
    roleIds: [acme.roles.viewer],
  });
  expect(await write("West")).toBe("FORBIDDEN");
});

scenario("so does a change made in SQL, as by another instance", async ({ as, acme, teams, memberWith }) => {
  const member = await memberWith(["read:team", "create:team"]);
  const orgId = acme.id;
  const mine = async () => (await as(member).account.me()).memberships[0];
  const changes: [() => Promise<unknown>, object | undefined][] = [
    [
      () => prisma().roleScope.deleteMany({ where: { roleId: member.roleId, scopeName: "read:team" } }),
      { scopes: ["create:team"] },
    ],
    [
      () =>
        prisma().roleLimit.create({
          data: { orgId, roleId: member.roleId, scopeName: "create:team", perMonth: 3 },
        }),
      { limits: { "create:team": 3 } },
    ],
    [
      () =>
        prisma().roleInheritance.create({
          data: { orgId, roleId: member.roleId, parentId: acme.roles.viewer },
        }),
      { roleKeys: ["custom-1", "viewer"] },
    ],
    [
      () => prisma().role.update({ where: { id: member.roleId }, data: { name: "Renamed" } }),
      { roles: [{ name: "Renamed" }] },
    ],
    [
      () =>
        prisma().teamMember.create({
          data: { orgId, teamId: teams.south.id, membershipId: member.memberId },
        }),
      { teamIds: [teams.south.id] },
    ],
    [() => prisma().team.delete({ where: { id: teams.south.id } }), { teamIds: [] }],
    [
      () => prisma().organization.update({ where: { id: orgId }, data: { slug: "moved" } }),
      { slug: "moved" },
    ],
    [() => prisma().membershipRole.deleteMany({ where: { membershipId: member.memberId } }), { scopes: [] }],
  ];
  for (const [change, expected] of changes) {
    expect(await mine()).not.toMatchObject(expected!);
    await change();
    expect(await mine()).toMatchObject(expected!);
  }
  await prisma().membership.delete({ where: { id: member.memberId } });
  expect(await outcomeOf(as(member).org.get({ orgId }))).toBe("FORBIDDEN");
  await prisma().user.update({ where: { id: member.id }, data: { name: "Renamed" } });
  expect((await as(member).account.me()).user.name).toBe("Renamed");
});

scenario("a session ends when the server ends it, or when it expires", async ({ as, people }) => {
  expect(await outcomeOf(as("author").account.me())).toBe("OK");
  await endAllSessions(people.author.id);
  expect(await outcomeOf(as("author").account.me())).toBe("UNAUTHORIZED");

  expect(await outcomeOf(as("editor").account.me())).toBe("OK");
  await prisma().session.updateMany({
    where: { userId: people.editor.id },
    data: { expiresAt: new Date(Date.now() - 1000) },
  });
  expect(await outcomeOf(as("editor").account.me())).toBe("UNAUTHORIZED");
});

scenario(
  "account.me and next-auth give the same session, with exactly the listed fields of the user",
  async ({ as, acme, people }) => {
    const session = await as("author").account.me();
    expect(Object.keys(session.user)).toEqual(Object.keys(sessionUserFields));
    expect(session.memberships).toMatchObject([
      {
        orgId: acme.id,
        slug: "acme",
        name: "Acme",
        roles: [{ id: acme.roles.author, key: "author", name: "Author" }],
        scopes: expect.arrayContaining(["read:member", ...catalogue.scopesOf("author")]),
      },
    ]);
    expect(await (await authGet("session", people.author.cookie)).json()).toEqual({
      ...session,
      expires: expect.any(String),
    });
    expect(await (await authGet("session")).json()).toBeNull();
  },
);

scenario(
  "a session notes its use now and then, not on every request, and ends when left idle",
  async ({ as, people }) => {
    const idleFor = (minutes: number) =>
      prisma().session.updateMany({
        where: { userId: people.author.id },
        data: { lastUsedAt: new Date(Date.now() - minutes * 60_000) },
      });
    const writes = async () =>
      (await statementsDuring(() => as("author").account.me())).filter((sql) => sql.startsWith("UPDATE"))
        .length;
    await idleFor(6);
    expect([await writes(), await writes()]).toEqual([1, 0]);
    await idleFor(7 * 24 * 60 + 1);
    expect(await outcomeOf(as("author").account.me())).toBe("UNAUTHORIZED");
  },
);

scenario("a user sees their own sessions by device, and ends one or all others", async ({ as, people }) => {
  const userAgent = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";
  for (const agent of [userAgent, "<script>/1.0 x"])
    await startSession(people.author.id, new Headers({ "user-agent": agent }));
  const list = async () => (await as("author").session.list({})).items;
  const [odd, firefox] = await list();
  expect([odd?.device, firefox?.device]).toEqual(["Unknown device", "Firefox on Windows"]);
  expect(await outcomeOf(as("editor").session.end(firefox!))).toBe("NOT_FOUND");
  await as("author").session.end(firefox!);
  expect(await list()).toHaveLength(2);
  await as("author").session.endOthers();
  expect(await list()).toMatchObject([{ current: true }]);
  expect(await outcomeOf(as("editor").account.me())).toBe("OK");
});
