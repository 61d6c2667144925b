import { expect, onTestFinished, vi } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { statementsDuring } from "../support/observe";
import { scenario } from "../support/scenario";
import { everywhere, publish, publishMany, site, startInstance, textsAt } from "./blog-support";

const app = await startInstance();

scenario("of all posts, only the published and public one is served", async ({ posts }) => {
  for (const [name, { id }] of Object.entries(posts))
    expect(await app.placesOf("acme", id), name).toEqual(name === "publicPublished" ? everywhere : []);
});

scenario("an organization with nothing public looks like none at all", async ({ acme }) => {
  await publish(acme.id, { visibility: "members" });
  const answerFor = async (slug: string) => {
    const answers = [await app.feed(slug), await app.sitemap(`${site}/sitemap.xml?part=blog.${slug}.1`)];
    return Promise.all(
      answers.map(async (answer) => [answer.status, [...answer.headers], await answer.text()]),
    );
  };
  expect(await answerFor("acme")).toEqual(await answerFor("nobody"));
  expect((await app.feed("acme")).status).toBe(404);
  expect(await app.list("acme")).toBeNull();
  expect(await app.crawl()).toEqual([[`${site}/`]]);
});

scenario("an address that Postgres would refuse is not found", async ({ posts }) => {
  expect((await app.image("acme\0", posts.publicPublished.id)).status).toBe(404);
  expect((await app.image("acme", "\0")).status).toBe(404);
});

scenario(
  "a deploy that narrows the visitor's rule holds everywhere, whatever ETag is sent",
  async ({ acme }) => {
    const [kept, hidden] = [await publish(acme.id), await publish(acme.id, { title: "Embargoed" })];
    const tagOf = (response: Response) => ({ "if-none-match": response.headers.get("etag") });
    const [feedTag, imageTag] = [tagOf(await app.feed("acme")), tagOf(await app.image("acme", hidden.id))];
    expect((await app.feed("acme", feedTag)).status).toBe(304);
    expect((await app.image("acme", hidden.id, imageTag)).status).toBe(304);

    // The real engine, given an edited declaration.
    vi.doMock("@/lib/access/define", async (original) => {
      const real = await original<typeof import("@/lib/access/define")>();
      const defineResource = (name, declaration) => {
        if (name === "post") declaration.scopes["read:post:public"].when.title = { not: "Embargoed" };
        return real.defineResource(name, declaration);
      };
      return { ...real, defineResource };
    });
    onTestFinished(() => void vi.doUnmock("@/lib/access/define"));
    const deployed = await startInstance();

    expect(await deployed.placesOf("acme", hidden.id)).toEqual([]);
    expect(await textsAt(await deployed.feed("acme", feedTag), "item/guid")).toEqual([kept.id]);
    expect((await deployed.image("acme", hidden.id, imageTag)).status).toBe(404);
    await prisma().post.delete({ where: { id: kept.id } });
    expect(await textsAt(await deployed.sitemap(), "loc")).toEqual([`${site}/sitemap.xml?part=pages`]);
  },
);

scenario("the list is paged, the latest publication first and undated posts last", async ({ acme }) => {
  await publishMany(acme.id, 21);
  await publish(acme.id, { title: "Undated" });
  const [first, second] = [await app.list("acme"), await app.list("acme", 2)];
  expect(first?.posts.map(({ title }) => Number(title))).toEqual(
    Array.from({ length: 20 }, (_, n) => 21 - n),
  );
  expect(first?.hasOlder).toBe(true);
  expect(second).toMatchObject({ posts: [{ title: "1" }, { title: "Undated" }], hasOlder: false });
  expect(await app.list("acme", 3)).toBeNull();
});

scenario("the feed keeps markup, CDATA ends and forbidden characters from breaking out", async ({ acme }) => {
  const text = ']]> a ]]><b>&amp; "b" 🎉';
  await prisma().organization.update({ where: { id: acme.id }, data: { name: `${text}\uFFFF` } });
  const { id } = await publish(acme.id, {
    title: `\u0008${text}\uFFFE`,
    body: "**Bo**ld ]]> ]]> <img src=x>\u0001",
  });
  const feed = await app.feed("acme");
  expect(await textsAt(feed, "title")).toEqual([text, text]);
  expect(await textsAt(feed, "item/description")).toEqual(["Bold ]]&gt; ]]&gt; &lt;img src=x&gt;"]);
  expect(await textsAt(feed, "item/link")).toEqual([`${site}/blog/acme/${id}`]);
});

scenario("the sitemap splits a large blog into parts, and lists each post once", async ({ acme }) => {
  await publishMany(acme.id, 10_001);
  const parts = await app.crawl();
  expect(parts.map((part) => part.length)).toEqual([1, 10_001, 1]);
  expect(new Set(parts.flat()).size).toBe(10_003);
  expect(parts[1]).toContain(`${site}/blog/acme`);
});

scenario(
  "the sitemap's index counts all blogs in one statement, and only when they change",
  async ({ posts }) => {
    expect(await statementsDuring(() => app.sitemap())).toHaveLength(2);
    expect(await statementsDuring(() => app.sitemap())).toHaveLength(1);
    await prisma().post.delete({ where: { id: posts.foreign.id } });
    expect(await textsAt(await app.sitemap(), "loc")).toEqual(
      ["pages", "blog.acme.1"].map((part) => `${site}/sitemap.xml?part=${part}`),
    );
  },
);

scenario("no answer may be reused without asking again", async ({ posts }) => {
  const answers = [
    await app.feed("acme"),
    await app.feed("nobody"),
    await app.image("acme", posts.publicPublished.id),
    await app.sitemap(),
  ];
  for (const { headers } of answers) expect(headers.get("cache-control")).toBe("private, no-cache");
});
