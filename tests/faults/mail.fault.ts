import { expect, secondsSince, test } from "./support/test";

test("writes go on while the mail server is down, and their mail goes out soon after it is back", async ({
  stack: { db, mail },
}) => {
  await mail.stop();
  // After a third failure the queue by itself would wait 20 seconds.
  const putOff = async () =>
    (await db.query("SELECT id FROM graphile_worker.jobs WHERE run_at > now() + interval '18 seconds'")).rows;
  await expect.poll(putOff, { timeout: 40_000, intervals: [250] }).not.toEqual([]);
  const { rows } = await db.query(`SELECT email FROM "Invitation" WHERE "sentAt" IS NULL`);
  expect(rows.length).toBeGreaterThan(5);

  await mail.start();
  const back = performance.now();
  const unsent = () => rows.filter(({ email }) => !mail.delivered.includes(email));
  await expect.poll(unsent, { timeout: 15_000, intervals: [100] }).toEqual([]);
  console.log(`    ${rows.length} waiting mails were out after ${secondsSince(back)} s`);
});
