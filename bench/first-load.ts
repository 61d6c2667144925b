// The JavaScript that Chromium fetches to show a page and make it work, with an empty cache.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { ensureChromium } from "@/scripts/support/browser";
import { cookieOf, fill, userIdOf } from "./support/data";
import { verdict } from "./support/measure";
import { startServer } from "./support/production";

const budgets = { "/o/org-0/posts": 250, "/": 160, "/blog/org-0": 160, "/blog/org-0/post-002-0": 160 };

export async function run(databaseUrl: string): Promise<void> {
  await fill(
    databaseUrl,
    1,
    `UPDATE "Post" SET visibility = 'public', "publishedAt" = now() WHERE status = 'published'`,
  );
  const server = await startServer(databaseUrl);
  const browser = await chromium.launch({ executablePath: await ensureChromium() });
  try {
    console.log("\nJavaScript on first load, gzipped");
    for (const [path, budget] of Object.entries(budgets)) {
      const page = await browser.newPage();
      const [name = "", value = ""] = cookieOf(userIdOf(0, 0)).split("=");
      await page.context().addCookies([{ name, value, url: server.url }]);
      // Otherwise the scripts of the pages that it links to would follow, once it is idle.
      await page.route(/[?&]_rsc=/, (route) => route.abort());
      const scripts: Promise<Buffer>[] = [];
      page.on(
        "response",
        (response) => response.request().resourceType() === "script" && scripts.push(response.body()),
      );
      assert.equal((await page.goto(server.url + path))?.status(), 200);
      await page.waitForFunction(() =>
        Object.keys(document.querySelector("main") ?? {}).some((key) => key.startsWith("__reactFiber")),
      );
      const size = (await Promise.all(scripts)).reduce(
        (sum, script) => sum + gzipSync(script).length / 1000,
        0,
      );
      verdict(`${path} loads ${size.toFixed(0)} kB; the target is under ${budget}`, size < budget);
      await page.close();
    }
  } finally {
    await browser.close();
    await server.stop();
  }
}
