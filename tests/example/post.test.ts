import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { titlesOf } from "../support/posts";
import { outcomesOf, refusal, scenario } from "../support/scenario";

const published = ["colleaguePublished", "ownPublished", "publicPublished"];

scenario("each role lists exactly the posts that it may read", async ({ as, acme, posts }) => {
  const list = async (who: "viewer" | "author" | "editor") =>
    titlesOf((await as(who).post.list({ orgId: acme.id })).items);
  expect(await list("viewer")).toEqual(published);
  expect(await list("author")).toEqual([...published, "coauthoredDraft", "ownDraft", "ownReview"].sort());
  expect(await list("editor")).toEqual(
    Object.keys(posts)
      .filter((name) => name !== "foreign")
      .sort(),
  );
});

scenario("editors' notes reach only those who read every post", async ({ as, acme, posts }) => {
  const own = { orgId: acme.id, id: posts.ownDraft.id };
  const author = as("author").post;
  const answers = [
    await author.list(own),
    await author.get(own),
    await author.update({ ...own, title: "Mine" }),
    await author.submit(own),
  ];
  expect(JSON.stringify(answers)).not.toMatch(/editorNotes|Secret/);
  expect((await author.list({ orgId: acme.id, search: "Secret" })).items).toEqual([]);
  expect((await as("editor").post.get(own)).editorNotes).toBe("Secret note on ownDraft");
});

scenario("a new post is its author's draft, and moves through the workflow", async ({ as, acme, people }) => {
  const post = await as("author").post.create({ orgId: acme.id, title: " Hello ", body: "  Text\n" });
  expect(post).toMatchObject({
    title: "Hello",
    body: "  Text\n",
    status: "draft",
    visibility: "members",
    authorId: people.author.id,
    coauthorIds: [],
    teamId: null,
  });
  const target = { orgId: acme.id, id: post.id };
  expect(await as("author").post.submit(target)).toMatchObject({ status: "review" });
  expect(await as("publisher").post.publish(target)).toMatchObject({
    status: "published",
    publishedAt: expect.any(Date),
  });
  expect(await as("viewer").post.get(target)).toMatchObject({ author: { name: "author" } });
  expect(await as("publisher").post.unpublish(target)).toMatchObject({ status: "draft", publishedAt: null });
  await as("publisher").post.delete(target);
  await expect(as("publisher").post.get(target)).rejects.toMatchObject(refusal("NOT_FOUND"));
});

scenario("an update changes only the fields that it is given", async ({ as, acme, posts }) => {
  const { id } = posts.publicPublished;
  await as("editor").post.update({ orgId: acme.id, id, title: "Changed" });
  expect(await prisma().post.findFirst({ where: { id } })).toEqual({
    ...posts.publicPublished,
    title: "Changed",
    updatedAt: expect.any(Date),
  });
});

scenario("a refusal names the field or the rule, and writes nothing", async ({ as, acme, posts }) => {
  const edit = (id: string, more = {}) =>
    as("author").post.update({ orgId: acme.id, id, title: "Changed", ...more });
  await expect(edit(posts.ownDraft.id, { editorNotes: "Mine" })).rejects.toMatchObject(
    refusal("FORBIDDEN", "field editorNotes"),
  );
  await expect(edit(posts.ownPublished.id)).rejects.toMatchObject(
    refusal("FORBIDDEN", /\(update:post\).*only where the status is draft/),
  );
  await expect(edit(posts.ownDraft.id, { titel: "Typo" })).rejects.toMatchObject(
    refusal("BAD_REQUEST", "titel"),
  );
  expect(await prisma().post.count({ where: { title: "Changed" } })).toBe(0);
});

scenario("of five requests to publish, one does", async ({ as, acme, posts }) => {
  const attempts = Array.from({ length: 5 }, () =>
    as("publisher").post.publish({ orgId: acme.id, id: posts.ownReview.id }),
  );
  expect(await outcomesOf(attempts)).toEqual(["CONFLICT", "CONFLICT", "CONFLICT", "CONFLICT", "OK"]);
});

scenario(
  "pages are full and newest first, though unreadable posts lie between, and survive a deleted cursor",
  async ({ as, acme }) => {
    const data = Array.from({ length: 20 }, (_, index) => ({
      orgId: acme.id,
      title: String(index),
      body: "",
      status: index % 2 ? ("published" as const) : ("draft" as const),
    }));
    await prisma().post.createMany({ data });
    const pages: string[] = [];
    let cursor: string | null = null;
    do {
      const page = await as("viewer").post.list({ orgId: acme.id, limit: 5, cursor });
      pages.push(page.items.map(({ title }) => title).join());
      cursor = page.nextCursor;
      if (cursor) await prisma().post.delete({ where: { id: cursor } });
    } while (cursor);
    expect(pages).toEqual(["19,17,15,13,11", "9,7,5,3,1"]);
  },
);

scenario(
  "search ignores case, looks in title and text, and takes wildcards as text",
  async ({ as, acme }) => {
    const texts = {
      "100% sure": "",
      "1000 sure": "",
      a_b: "",
      axb: "",
      "C:\\temp": "",
      Plain: "Ünïcode'; DROP TABLE",
    };
    for (const [title, body] of Object.entries(texts))
      await as("author").post.create({ orgId: acme.id, title, body });
    const find = async (search: string) =>
      titlesOf((await as("author").post.list({ orgId: acme.id, search })).items);
    expect([
      await find("0%"),
      await find("A_B"),
      await find("\\"),
      await find("'; drop"),
      await find("nothing"),
    ]).toEqual([["100% sure"], ["a_b"], ["C:\\temp"], ["Plain"], []]);
  },
);
