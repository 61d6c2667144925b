import path from "node:path";
import { expect } from "@playwright/test";
import { startScratch, type Database } from "@/scripts/postgres/embedded";
import { startRelay } from "../support/relay";
import { productionSettings } from "./support/app";
import { expectAccessible } from "./support/axe";
import { linesOf, signUp, test } from "./support/operator";
import { heading } from "./support/test";

let database: Database;
test.beforeAll(async () => void (database = await startScratch()));
test.afterAll(() => database.stop());

test("while the database is away a page answers 503, says so, and comes back by itself", async ({
  home,
  run,
  smtp,
  page,
}) => {
  const { request } = page;
  const network = await startRelay(Number(new URL(database.url).port));
  const { href } = Object.assign(new URL(database.url), { port: network.port });
  const settings = { ...(await productionSettings(home)), DATABASE_URL: href, MAIL_URL: smtp.url };
  const app = run([process.execPath, path.resolve(".next/standalone/server.js")], settings);
  const url = await app.url();
  try {
    await signUp(request, url, smtp, "ada@example.test");
    network.silence();
    expect((await page.goto(`${url}/account`))?.status()).toBe(503);
    await expect(heading(page, "Temporarily unavailable")).toBeVisible();
    await expectAccessible(page);
    network.restore();
    await expect(heading(page, "Your account")).toBeVisible();
  } finally {
    network.close();
  }

  const paths = [
    "/account",
    ...["/blog/acme", "/blog/acme/post", "/blog/acme/feed.xml", "/blog/acme/post/image.png"], // example
    "/sitemap.xml", // example
  ];
  for (const each of paths) {
    const answer = await request.get(url + each);
    expect([answer.status(), answer.headers()["retry-after"]], each).toEqual([503, "5"]);
    expect(await answer.text()).not.toContain("ada@example.test");
  }
  const errors = () => linesOf(app.output()).filter(({ level }) => level === 50);
  await expect
    .poll(errors)
    .toContainEqual(expect.objectContaining({ reference: expect.any(String), err: expect.anything() }));
  expect(errors().filter(({ msg }) => /^\s/.test(msg))).toEqual([]);
});
