import { expect, expectWritesToFlow, secondsSince, test } from "./support/test";

// nginx cannot know whether a write that the killed instance had received took effect.
test.use({ refusals: [502] });

test("when an instance is killed, the other serves on and sends the mail that it was sending", async ({
  stack: { a, db, mail },
  load,
}) => {
  const held = mail.hold();
  // Each instance runs four jobs at a time.
  await expect.poll(held.count).toBe(8);
  const { rows } = await db.query("SELECT id FROM graphile_worker.jobs WHERE locked_at IS NOT NULL");
  await a.kill();
  const killed = performance.now();
  held.release();

  await expectWritesToFlow(load);
  const unfinished = async () =>
    (await db.query("SELECT FROM graphile_worker.jobs WHERE id = ANY ($1)", [rows.map(({ id }) => id)]))
      .rowCount;
  await expect.poll(unfinished, { timeout: 30_000, intervals: [250] }).toBe(0);
  console.log(`    its ${rows.length / 2} jobs were done after ${secondsSince(killed)} s`);
  expect(load.writes.filter(({ began, status }) => began > killed + 500 && status !== 200)).toEqual([]);
  await a.start();
});
