import { PrismaPg } from "@prisma/adapter-pg";
import fc from "fast-check";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { Access, defineCatalogue, defineResource, nobody } from "@/lib/access";
import { guardClient } from "@/server/db/guarded/client";
import type { GuardedClient } from "@/server/db/guarded/types";
import { poolConfig } from "@/server/db/pool";
import { bindToTenant } from "@/server/db/tenant-pool";
import { PrismaClient } from "./generated/client";
import { models, raw, scope } from "./harness";

const articles = defineResource("article", {
  model: models.Article,
  scopes: { "read:article": scope(), "create:article": scope(), "update:article": scope() },
});
const catalogue = defineCatalogue([articles]);
type Db = GuardedClient<typeof articles, PrismaClient>;

test(
  "10,000 interleaved reads and writes from 50 organizations over three connections give no wrong row or miss",
  { timeout: 240_000 },
  async () => {
    const pool = bindToTenant(new pg.Pool({ ...poolConfig(), max: 3, connectionTimeoutMillis: 60_000 }));
    onTestFinished(() => pool.end());
    const client = new PrismaClient({
      adapter: new PrismaPg(pool),
      transactionOptions: { maxWait: 60_000, timeout: 60_000 },
    });
    const tenants: { orgId: string; id: string; db: Db; made: number }[] = [];
    for (let index = 0; index < 50; index++) {
      const orgId = `tenant-${index}`;
      const { id } = await raw.article.create({ data: { orgId, title: orgId, body: "" } });
      const access = new Access(catalogue, { orgId, me: nobody, scopes: [...catalogue.rules.keys()] });
      tenants.push({ orgId, id, db: guardClient({ kind: "member", access, prisma: client }) as Db, made: 0 });
    }

    type Tenant = (typeof tenants)[number];
    const onlyOwn = async (own: Tenant, db: Db) =>
      expect(await db.$queryRaw`SELECT DISTINCT "orgId" FROM "Article"`).toEqual([{ orgId: own.orgId }]);
    const steps: ((own: Tenant, other: Tenant) => Promise<unknown>)[] = [
      // In one tick, which is when Prisma would merge them.
      async (own, other) => {
        const found = await Promise.all(
          [own, other].flatMap(({ db }) =>
            [own, other].map(({ id }) => db.article.findUnique({ where: { id } })),
          ),
        );
        expect(found.map((article) => article?.title)).toEqual([
          own.orgId,
          undefined,
          undefined,
          other.orgId,
        ]);
      },
      (own) => onlyOwn(own, own.db),
      async (own) =>
        expect(await own.db.article.findMany({ select: { orgId: true }, distinct: "orgId" })).toEqual([
          { orgId: own.orgId },
        ]),
      async (own) =>
        expect(
          await own.db.article.create({ data: { title: `Made ${++own.made}`, body: "" } }),
        ).toMatchObject({
          orgId: own.orgId,
        }),
      async (own) =>
        expect(await own.db.article.update({ where: { id: own.id }, data: { body: "Own" } })).toMatchObject({
          title: own.orgId,
        }),
      async (own, other) =>
        expect(await own.db.$executeRaw`UPDATE "Article" SET title = 'Wrong' WHERE id = ${other.id}`).toBe(0),
      (own) =>
        own.db.$transaction(
          async (tx) => (
            await onlyOwn(own, tx),
            expect(await tx.article.findUnique({ where: { id: own.id } })).not.toBeNull()
          ),
        ),
      (own) =>
        expect(
          own.db.$transaction((tx) =>
            tx.article
              .create({ data: { title: "Wrong", body: "" } })
              .then(() => Promise.reject(new Error("Undone"))),
          ),
        ).rejects.toThrow("Undone"),
      (own) =>
        expect(
          own.db.$transaction([
            own.db.$executeRaw`UPDATE "Article" SET title = 'Wrong' WHERE id = ${own.id}`,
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

    expect(await raw.article.count({ where: { title: "Wrong" } })).toBe(0);
    for (const { orgId, made } of tenants)
      expect(await raw.article.count({ where: { orgId } })).toBe(made + 1);
    expect([pool.waitingCount, pool.idleCount]).toEqual([0, pool.totalCount]);
  },
);
