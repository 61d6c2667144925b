import { PrismaPg } from "@prisma/adapter-pg";
import fc from "fast-check";
import pg from "pg";
import { expect, onTestFinished } from "vitest";
import { createAccess } from "@/lib/access";
import { models } from "@/lib/generated/models";
import type { Db } from "@/server/db";
import { Prisma, PrismaClient } from "@/server/db/generated/client";
import { guardClient } from "@/server/db/guarded/client";
import { poolConfig } from "@/server/db/pool";
import { tenantPrisma, tenantTransaction } from "@/server/db/tenant";
import { bindToTenant } from "@/server/db/tenant-pool";
import { prisma } from "@/server/db/unrestricted";
import { enqueue } from "@/server/jobs/enqueue";
import { scenario } from "../support/scenario";
import { makeOrg, snapshot } from "../support/world";

const tenantTables = Object.values(models)
  .filter(({ columns }) => columns.has("orgId"))
  .map(({ name }) => name);

scenario.for(tenantTables)(
  "raw SQL with no where sees and deletes only this organization's rows of %s",
  async (name, { as, ctxOf, globex, people, teams, posts }) => {
    const abroad = { orgId: posts.foreign.orgId };
    const role = await as("outsider").role.create({
      ...abroad,
      name: "Theirs",
      scopes: ["create:post"],
      inherits: [globex.roles.viewer],
      limits: { "create:post": 1 },
    });
    await as("outsider").invitation.create({ ...abroad, email: "new@example.test", roleIds: [role.id] });
    await as("outsider").team.addMember({
      ...abroad,
      id: teams.foreign.id,
      memberId: people.outsider.memberId,
    });
    await as("outsider").apiKey.create({ ...abroad, name: "Theirs", scopes: ["read:role"] });
    await as("outsider").joinLink.create({ ...abroad, roleId: role.id, maxUses: 1, expiresAt: "2999-01-01" });
    await as("outsider").joinDomain.create({ ...abroad, roleId: role.id, domain: "example.test" });
    await prisma().removal.create({ data: { ...abroad, userId: "gone", emailHash: "" } });
    await prisma().usage.create({
      data: {
        ...abroad,
        userId: people.outsider.id,
        scopeName: "create:post",
        month: "2026-01",
        used: 1,
      },
    });
    await prisma().post.updateMany({ data: { teamId: null } });
    const before = await snapshot(globex.id);

    const { db } = await ctxOf("viewer");
    const table = Prisma.raw(`"${name}"`);
    expect(JSON.stringify(await db.$queryRaw`SELECT * FROM ${table}`)).not.toContain(globex.id);
    if (name !== "AuditEntry") await db.$executeRaw`DELETE FROM ${table}`;
    expect(await snapshot(globex.id)).toEqual(before);
  },
);

scenario(
  "raw SQL cannot write into another organization, refer to its rows, or reach credentials and jobs",
  async ({ ctxOf, globex, teams, posts }) => {
    const { db } = await ctxOf("owner");
    const before = await snapshot();
    await expect(db.$executeRaw`UPDATE "Post" SET "orgId" = ${globex.id}, "teamId" = NULL`).rejects.toThrow(
      /row-level security/,
    );
    await expect(
      db.$executeRaw`INSERT INTO "Post" (id, "orgId", title, body) VALUES ('new', ${globex.id}, '', '')`,
    ).rejects.toThrow(/row-level security/);
    await expect(
      db.$executeRaw`UPDATE "Post" SET "teamId" = ${teams.foreign.id} WHERE id = ${posts.ownDraft.id}`,
    ).rejects.toThrow(/foreign key/);
    for (const sql of [
      ...[
        '"Session"',
        '"Password"',
        '"EmailToken"',
        '"MailRequest"',
        "graphile_worker._private_jobs",
        "_prisma_migrations",
      ].map((table) => `SELECT * FROM ${table}`),
      `UPDATE "User" SET email = 'taken@example.test'`,
      'TRUNCATE "Post"',
      'ALTER TABLE "Post" DISABLE ROW LEVEL SECURITY',
    ]) {
      await expect(db.$executeRaw(Prisma.raw(sql))).rejects.toThrow(/permission denied|must be owner/);
    }
    await expect(db.$executeRaw`COMMIT; DELETE FROM "Post"`).rejects.toThrow(/multiple commands/);
    expect(await snapshot()).toEqual(before);
  },
);

scenario(
  "ending the transaction by hand does not end the confinement, and a stray BEGIN swallows no later write",
  async ({ ctxOf, posts }) => {
    const { db } = await ctxOf("owner");
    const seen = await db.$transaction(async (tx) => {
      await tx.$executeRaw`COMMIT`;
      return tx.$queryRaw`SELECT id FROM "Post" WHERE id = ${posts.foreign.id}`;
    });
    expect(seen).toEqual([]);
    await db.$executeRaw`BEGIN`;
    await db.post.create({ data: { title: "Kept", body: "" } });
    expect(await prisma().post.count({ where: { title: "Kept" } })).toBe(1);
  },
);

scenario("a tenant queues a job in its own transaction", async ({ ctxOf }) => {
  const { db } = await ctxOf("viewer");
  await db
    .$transaction((tx) =>
      enqueue(tx, "mail-invitation", { id: "undone" }).then(() => Promise.reject(new Error())),
    )
    .catch(() => null);
  await db.$transaction((tx) => enqueue(tx, "mail-invitation", { id: "kept" }));
  expect(await prisma().$queryRaw`SELECT payload FROM graphile_worker._private_jobs`).toEqual([
    { payload: { id: "kept" } },
  ]);
});

scenario("with no organization, the tenant client runs nothing", async () => {
  await expect(tenantPrisma().post.count()).rejects.toThrow(/no organization/);
  await expect(tenantTransaction("", (tx) => tx.post.count())).rejects.toThrow(/no organization/);
});

scenario(
  "10,000 interleaved reads and writes from 50 organizations over three connections give no wrong row or miss",
  { timeout: 240_000 },
  async ({ people }) => {
    const pool = bindToTenant(new pg.Pool({ ...poolConfig(), max: 3, connectionTimeoutMillis: 60_000 }));
    onTestFinished(() => pool.end());
    const client = new PrismaClient({
      adapter: new PrismaPg(pool),
      transactionOptions: { maxWait: 60_000, timeout: 60_000 },
    });
    const tenants: { orgId: string; id: string; db: Db; made: number }[] = [];
    for (let index = 0; index < 50; index++) {
      const orgId = (await makeOrg(`Tenant ${index}`)).id;
      const { id } = await prisma().post.create({ data: { orgId, title: orgId, body: "" } });
      const access = createAccess(people.loner, {
        orgId,
        scopes: ["read:post", "create:post", "update:post"],
        teamIds: [],
      });
      tenants.push({ orgId, id, db: guardClient({ kind: "member", access, prisma: client }) as Db, made: 0 });
    }

    type Tenant = (typeof tenants)[number];
    const onlyOwn = async (own: Tenant, db: Db) =>
      expect(await db.$queryRaw`SELECT DISTINCT "orgId" FROM "Post"`).toEqual([{ orgId: own.orgId }]);
    const steps: ((own: Tenant, other: Tenant) => Promise<unknown>)[] = [
      // In one tick, which is when Prisma would merge them.
      async (own, other) => {
        const found = await Promise.all(
          [own, other].flatMap(({ db }) =>
            [own, other].map(({ id }) => db.post.findUnique({ where: { id } })),
          ),
        );
        expect(found.map((post) => post?.title)).toEqual([own.orgId, undefined, undefined, other.orgId]);
      },
      (own) => onlyOwn(own, own.db),
      async (own) =>
        expect(await own.db.post.findMany({ select: { orgId: true }, distinct: "orgId" })).toEqual([
          { orgId: own.orgId },
        ]),
      async (own) =>
        expect(await own.db.post.create({ data: { title: `Made ${++own.made}`, body: "" } })).toMatchObject({
          orgId: own.orgId,
        }),
      async (own) =>
        expect(await own.db.post.update({ where: { id: own.id }, data: { body: "Own" } })).toMatchObject({
          title: own.orgId,
        }),
      async (own, other) =>
        expect(await own.db.$executeRaw`UPDATE "Post" SET title = 'Wrong' WHERE id = ${other.id}`).toBe(0),
      (own) =>
        own.db.$transaction(
          async (tx) => (
            await onlyOwn(own, tx),
            expect(await tx.post.findUnique({ where: { id: own.id } })).not.toBeNull()
          ),
        ),
      (own) =>
        expect(
          own.db.$transaction((tx) =>
            tx.post
              .create({ data: { title: "Wrong", body: "" } })
              .then(() => Promise.reject(new Error("Undone"))),
          ),
        ).rejects.toThrow("Undone"),
      (own) =>
        expect(
          own.db.$transaction([
            own.db.$executeRaw`UPDATE "Post" SET title = 'Wrong' WHERE id = ${own.id}`,
            own.db.$queryRaw`SELECT 1 / 0`,
          ]),
        ).rejects.toThrow(/division by zero/),
      (own) => expect(own.db.$queryRaw`SELECT nonsense`).rejects.toThrow(/nonsense/),
    ];

    const plan = fc.sample(fc.tuple(fc.nat(steps.length - 1), fc.nat(49), fc.integer({ min: 1, max: 49 })), {
      seed: 2026,
      numRuns: 10_000,
      unbiased: true,
    });
    const work = async () => {
      for (let next = plan.pop(); next; next = plan.pop())
        await steps[next[0]]!(tenants[next[1]]!, tenants[(next[1] + next[2]) % 50]!);
    };
    await Promise.all(Array.from({ length: 64 }, work));

    expect(await prisma().post.count({ where: { title: "Wrong" } })).toBe(0);
    for (const { orgId, made } of tenants)
      expect(await prisma().post.count({ where: { orgId } })).toBe(made + 1);
    expect([pool.waitingCount, pool.idleCount]).toEqual([0, pool.totalCount]);
  },
);
