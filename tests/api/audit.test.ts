// That every change of access leaves an entry is checked in role-table.test.ts.
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { GET as download } from "@/app/api/export/audit/route";
import { writeAudit } from "@/server/db/audit";
import { prisma } from "@/server/db/unrestricted";
import { csvLine } from "@/server/export/csv";
import { site } from "../support/http";
import { headersOf, outcomeOf, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

const manyEntries = (orgId: string, length: number) =>
  writeAudit(
    prisma(),
    orgId,
    { id: null, name: "The system" },
    Array.from({ length }, (_, index) => ({
      action: "team.create",
      target: { id: "t", name: `Team ${index}` },
    })),
  );

scenario(
  "an entry has the actor, the target, and the state before and after",
  async ({ as, acme, people, teams }) => {
    const orgId = acme.id;
    await as("admin").member.setRoles({
      orgId,
      id: people.author.memberId,
      roleIds: [acme.roles.viewer, acme.roles.editor],
    });
    await as("owner").team.update({ orgId, id: teams.north.id, name: "East" });

    const { items } = await as("owner").audit.list({ orgId });
    expect(items).toMatchObject([
      {
        action: "team.update",
        actorId: people.owner.id,
        targetId: teams.north.id,
        before: { name: "North" },
        after: { name: "East" },
      },
      {
        action: "member.setRoles",
        actorName: "admin",
        keyId: null,
        targetName: "author (author@example.test)",
        before: { roles: ["Author"] },
        after: { roles: ["Editor", "Viewer"] },
      },
    ]);
  },
);

scenario("a change whose entry cannot be written does not happen", async ({ as, acme, people }) => {
  const before = await snapshot();
  await prisma().$executeRaw`ALTER TABLE "AuditEntry" ADD CONSTRAINT broken CHECK (false)`;
  const outcomes = [
    await outcomeOf(as("owner").team.create({ orgId: acme.id, name: "East" })),
    await outcomeOf(as("owner").member.remove({ orgId: acme.id, id: people.viewer.memberId })),
  ];
  await prisma().$executeRaw`ALTER TABLE "AuditEntry" DROP CONSTRAINT broken`;
  expect(outcomes).toEqual(["INTERNAL_SERVER_ERROR", "INTERNAL_SERVER_ERROR"]);
  expect(await snapshot()).toEqual(before);
});

scenario("the tenant's database role cannot change or delete an entry", async ({ ctxOf, acme }) => {
  await manyEntries(acme.id, 1);
  const { db } = await ctxOf("owner");
  await expect(db.$executeRaw`UPDATE "AuditEntry" SET "actorName" = ''`).rejects.toThrow(/permission denied/);
  await expect(db.$executeRaw`DELETE FROM "AuditEntry"`).rejects.toThrow(/permission denied/);
});

scenario("an entry outlives the resource that it tells of", async ({ as, acme }) => {
  await prisma().auditEntry.create({
    data: {
      orgId: acme.id,
      action: "kite.fly",
      actorName: "owner",
      targetId: "gone",
      after: { teamId: "gone" },
    },
  });
  expect((await as("owner").audit.list({ orgId: acme.id })).items).toMatchObject([
    { action: "kite.fly", targetName: null },
  ]);
});

scenario("it is filtered by kind, action, actor, target and time", async ({ as, acme, globex, people }) => {
  const orgId = acme.id;
  await manyEntries(globex.id, 1);
  const { id } = await as("admin").team.create({ orgId, name: "East" });
  await as("owner").team.update({ orgId, id, name: "West" });
  await as("owner").org.update({ orgId, name: "Renamed" });
  await prisma().auditEntry.updateMany({
    where: { action: "team.create" },
    data: { createdAt: new Date("2026-01-31T23:00:00Z") },
  });
  const find = async (filter: object) =>
    (await as("owner").audit.list({ orgId, ...filter })).items.map(({ action }) => action).join();
  expect([
    await find({ action: "team" }),
    await find({ action: "org.update" }),
    await find({ actorId: people.admin.id }),
    await find({ targetId: orgId }),
    await find({ from: "2026-01-31", to: "2026-01-31" }),
    await find({ from: "2026-02-01T00:30:00+01:00" }),
  ]).toEqual([
    "team.update,team.create",
    "org.update",
    "team.create",
    "org.update",
    "team.create",
    "org.update,team.update",
  ]);
});

scenario(
  "the export streams every page, under the same guards and filters",
  async ({ world, as, acme, people }) => {
    await manyEntries(acme.id, 450);
    await as("owner").org.update({ orgId: acme.id, name: '=HYPERLINK("x")' });
    const get = (who, query = "") =>
      download(
        new Request(`${site}/api/export/audit?orgId=${acme.id}${query}`, { headers: headersOf(world, who) }),
      );
    expect(
      await Promise.all(
        [get("visitor"), get("outsider"), get("editor"), get("admin", "&from=soon")].map(
          async (answer) => (await answer).status,
        ),
      ),
    ).toEqual([401, 403, 403, 400]);

    const rows = parse<Record<string, string>>(await (await get("admin")).text(), { columns: true });
    expect([rows.length, rows[0]?.Target, rows.at(-1)?.Target]).toEqual([451, `'=HYPERLINK("x")`, "Team 0"]);
    expect(parse(await (await get("admin", "&action=org")).text())).toHaveLength(2);

    const begun = await get("admin");
    await as("owner").member.remove({ orgId: acme.id, id: people.admin.memberId });
    await expect(begun.text()).rejects.toThrow(/not a member/);
  },
);

scenario.for([
  "=1+1",
  "+1",
  "-1",
  "@SUM(A1)",
  "\t=1",
  "\r=1",
  "  =1",
  "＝1",
  "a;=1",
  "a\n=1",
  'a;"=1',
  "\u200B=1",
])("no cell of %j can begin a formula, under any delimiter", (text) => {
  const pieces = csvLine([text, "plain"]).split(/[,;\t\r\n]/);
  expect(pieces.filter((piece) => /^[\s"\u200B]*[=+\-@＝]/.test(piece))).toEqual([]);
  expect(parse(csvLine([text]))[0]![0]!.replaceAll("'", "")).toBe(text);
});
