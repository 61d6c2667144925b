import { writeFile } from "node:fs/promises";
import { test as base, expect } from "@playwright/test";
import { send } from "../../cluster/support/client";
import { newOrg, type Org } from "../../cluster/support/people";
import { startLoad, type Load } from "./load";
import { startStack, type Stack } from "./stack";

export { expect };

export const secondsSince = (start: number) => Number(((performance.now() - start) / 1000).toFixed(1));

export async function expectWritesToFlow(load: Load) {
  const now = performance.now();
  await expect.poll(() => load.acknowledged(now).length, { timeout: 30_000 }).toBeGreaterThanOrEqual(20);
}

/** Gives the seconds that it took. */
export async function expectRecovery({ a, b }: Stack) {
  const start = performance.now();
  const statuses = () => Promise.all([a, b].map(async ({ url }) => (await send(`${url}/api/ready`)).status));
  await expect.poll(statuses, { intervals: [100] }).toEqual([200, 200]);
  return secondsSince(start);
}

async function expectNothingLost({ db, mail }: Stack, { orgId }: Org, load: Load) {
  const names = async (sql: string) => (await db.query(sql, [orgId])).rows.map(({ name }) => name).sort();
  const invited = await names(`SELECT email AS name FROM "Invitation" WHERE "orgId" = $1`);
  const saved = [...invited, ...(await names(`SELECT name FROM "Team" WHERE "orgId" = $1`))].sort();
  expect(
    load.acknowledged().filter(({ name }) => !saved.includes(name)),
    "lost writes",
  ).toEqual([]);
  const audited = await names(
    `SELECT "targetName" AS name FROM "AuditEntry" WHERE "orgId" = $1 AND action ~ '^(team|invitation)'`,
  );
  expect(audited, "one audit row for each change, and none without one").toEqual(saved);

  const soon = { timeout: 40_000, intervals: [250] };
  const unsent = () => invited.filter((email) => !mail.delivered.includes(email));
  await expect.poll(unsent, { ...soon, message: "lost mail" }).toEqual([]);
  const jobs = async () => (await db.query("SELECT * FROM graphile_worker.jobs")).rows;
  await expect.poll(jobs, { ...soon, message: "jobs left behind" }).toEqual([]);
  const repeats = mail.delivered.filter((email) => invited.includes(email)).length - invited.length;
  console.log(
    `    ${load.acknowledged().length} of ${load.writes.length} writes acknowledged, ${saved.length} saved and audited; ` +
      `${invited.length} mails delivered, ${repeats} repeated`,
  );
}

interface Fixtures {
  org: Org;
  /** What a write may be answered with, beside 200. */
  refusals: number[];
  /** Runs through every test. Afterwards all must work again, and nothing may be lost. */
  load: Load;
}

export const test = base.extend<Fixtures, { stack: Stack }>({
  stack: [
    async ({}, use) => {
      const stack = await startStack();
      await use(stack);
      await stack.stop();
    },
    { scope: "worker", timeout: 120_000 },
  ],
  org: async ({ stack }, use) => use(await newOrg(stack.db, stack.url)),
  refusals: [[], { option: true }],
  load: [
    async ({ stack, org, refusals }, use, info) => {
      const load = startLoad(stack.url, org);
      let passed = false;
      try {
        await expectWritesToFlow(load);
        await use(load);
        if (info.errors.length > 0) return;
        await expectRecovery(stack);
        await expectWritesToFlow(load);
        await load.stop();
        expect(load.writes.filter(({ status }) => ![200, ...refusals].includes(status))).toEqual([]);
        await expectNothingLost(stack, org, load);
        expect([stack.a.isAlive(), stack.b.isAlive()]).toEqual([true, true]);
        passed = true;
      } finally {
        void load.stop();
        if (!passed)
          for (const name of ["a", "b"] as const)
            await writeFile(info.outputPath(`instance-${name}.log`), stack[name].output());
      }
    },
    { auto: true },
  ],
});
