import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { runningCluster } from "../e2e/support/app";
import { expectAccessible } from "../e2e/support/axe";
import { expect, follow, heading, open, test, type Account } from "../e2e/support/test";

const title = 'Tom & "Jerry" </title><script>alert(1)</script> 東京';
const body =
  "Some **bold** words.\n\n#### Steps\n\n- [x] One\n\n| a | b |\n|---|---|\n| 1 | 2 |\n\n<img src=x>";

async function publish({ id: orgId, owner }: { id: string; owner: Account }, post = { title, body }) {
  const { id } = await owner.mutate("post.create", { orgId, visibility: "public", ...post });
  await owner.mutate("post.publish", { orgId, id });
  return id;
}

test("a visitor without JavaScript pages through a blog and reads a post, until it is unpublished", async ({
  org,
  browser,
  baseURL,
}) => {
  const page = await (await browser.newContext({ baseURL, javaScriptEnabled: false })).newPage();
  const blog = `/blog/${org.slug}`;
  const empty = await page.request.get(blog);
  expect(empty.status()).toBe(404);
  expect(await empty.text()).not.toContain(org.name);

  const id = await publish(org);
  await Promise.all(Array.from({ length: 20 }, () => publish(org, { title: "Newer", body: "" })));
  await page.goto(blog);
  await follow(page, "Older posts");
  await follow(page, title);
  await expect(heading(page, title)).toBeVisible();
  await expect(page.getByRole("strong")).toHaveText("bold");
  await expect(page.getByRole("article")).toContainText("<img src=x>");

  const url = `${baseURL}${blog}/${id}`;
  const meta = (name: string) => page.locator(`head meta[property="${name}"]`);
  await expect(page).toHaveTitle(`${title} · ${org.name}`);
  await expect(meta("og:title")).toHaveAttribute("content", title);
  await expect(meta("og:description")).toHaveAttribute("content", /^Some bold words\./);
  await expect(meta("og:image")).toHaveAttribute("content", `${url}/image.png`);
  await expect(page.locator('head link[rel="canonical"]')).toHaveAttribute("href", url);
  for (const address of [url, `${url}/image.png`, blog, `${blog}/feed.xml`]) {
    const response = await page.request.get(address);
    expect(response.status()).toBe(200);
    expect(response.headers()["cache-control"]).toMatch(/^private, no-cache/);
  }

  await org.owner.mutate("post.unpublish", { orgId: org.id, id });
  for (const address of [url, `${url}/image.png`, `${blog}?page=2`, `${blog}?page=x`])
    expect((await page.request.get(address)).status(), address).toBe(404);
  // nginx refuses a NUL in the path by itself, so behind it an instance is asked directly.
  expect((await page.request.get(`${runningCluster()?.a ?? ""}${blog}/%00`)).status()).toBe(404);
  await page.context().close();
});

test("members find the public pages, which are light and accessible", async ({ org, newPage }) => {
  const id = await publish(org);
  const { page: member } = org.owner;
  const [blog, post] = [`/blog/${org.slug}`, `/blog/${org.slug}/${id}`];
  await member.goto(`/o/${org.slug}/posts`);
  await expect(member.getByRole("link", { name: "the blog" })).toHaveAttribute("href", blog);
  await member.goto(`/o/${org.slug}/posts/${id}`);
  await expect(member.getByRole("link", { name: "Public page" })).toHaveAttribute("href", post);

  const page = await newPage();
  for (const path of ["/", blog, post]) {
    await open(page, path);
    const scripts = await page
      .locator("script[src]:not([nomodule])")
      .evaluateAll((all) => all.map(({ src }: HTMLScriptElement) => src));
    let bytes = 0;
    for (const src of new Set(scripts)) bytes += gzipSync(await (await page.request.get(src)).body()).length;
    expect(bytes, `JavaScript of ${path}`).toBeGreaterThan(0);
    expect(bytes, `JavaScript of ${path}`).toBeLessThan(160_000);

    await expect(page.locator("main#main h1")).toHaveCount(1);
  }
  await expectAccessible(page, "/blog/[org]/[id]");
  await open(page, blog);
  await expectAccessible(page, "/blog/[org]");
});

test("the build prerenders the landing page, and leaves the site's address to run time", async ({
  request,
  baseURL,
}) => {
  const { routes } = JSON.parse(await readFile(".next/prerender-manifest.json", "utf8"));
  expect(routes["/"]).toMatchObject({ initialRevalidateSeconds: false });
  expect(await (await request.get("/robots.txt")).text()).toContain(`Sitemap: ${baseURL}/sitemap.xml`);
  expect(await (await request.get("/sitemap.xml?part=pages")).text()).toContain(`<loc>${baseURL}/</loc>`);
});
