import { expect, fill, follow, heading, open, press, test, toast } from "../e2e/support/test";

test("unsaved text is offered back, and another's edit is not replaced without a word", async ({ org }) => {
  const { page, mutate } = org.owner;
  const { id } = await mutate("post.create", { orgId: org.id, title: "Shared", body: "First" });
  await open(page, `/o/${org.slug}/posts/${id}/edit`);
  await fill(page, { Body: "Mine" });
  await follow(page, "Members");
  await expect(heading(page, "Members")).toBeVisible();
  await page.goBack();
  await press(page, "Bring them back");
  await expect(page.getByLabel("Body")).toHaveValue("Mine");

  await mutate("post.update", { orgId: org.id, id, body: "Theirs" });
  await press(page, "Save changes");
  await expect(page.getByRole("main").getByRole("alert")).toContainText("Someone else has changed the body");
  await press(page, "Save changes");
  await expect(page.getByRole("article")).toContainText("Mine");
});

test("data is in the first HTML, and what is unreadable is in no payload", async ({ org }) => {
  const viewer = await org.add("viewer");
  const orgId = org.id;
  const draft = await org.owner.mutate("post.create", { orgId, title: "Hidden draft", body: "" });
  const { id } = await org.owner.mutate("post.create", {
    orgId,
    title: "Shown title",
    body: "<script>alert(1)</script> [x](javascript:alert(1))",
  });
  await org.owner.mutate("post.update", { orgId, id, editorNotes: "Secret note" });
  await org.owner.mutate("post.publish", { orgId, id });

  for (const path of ["posts", `posts/${id}`]) {
    const html = await (await viewer.page.request.get(`/o/${org.slug}/${path}`)).text();
    expect(html).toMatch(/>Shown title</);
    expect(html).not.toMatch(/Secret note|Hidden draft|<script>alert|href="javascript/);
  }
  expect(await (await org.owner.page.request.get(`/o/${org.slug}/posts/${id}`)).text()).toContain(
    "Secret note",
  );
  expect((await viewer.page.goto(`/o/${org.slug}/posts/${draft.id}`))?.status()).toBe(404);
  await expect(heading(viewer.page, "Page not found")).toBeVisible();
});

test("a post is written, submitted, published, found and deleted", async ({ org }) => {
  const { page } = org.owner;
  await org.owner.mutate("post.create", { orgId: org.id, title: "Another", body: "" });
  await open(page, `/o/${org.slug}/posts/new`);
  await fill(page, { Body: "Kept while the title is missing" });
  await press(page, "Save draft");
  await expect(page.getByLabel("Title")).toHaveAccessibleDescription("Enter a title.");
  await fill(page, { Title: "Quarterly plan" });
  await press(page, "Save draft");
  await expect(page.getByRole("article")).toContainText("Kept while the title is missing");
  await press(page, "Submit for review");
  await expect(page.getByRole("article")).toContainText("In review");
  await press(page, "Publish");
  await expect(page.getByRole("button", { name: "Unpublish" })).toBeVisible();

  await page.getByRole("navigation").getByRole("link", { name: "Posts" }).click();
  await fill(page, { "Search posts": "quarterly" });
  await expect(page.getByRole("list", { name: "Posts" }).getByRole("link")).toHaveText(["Quarterly plan"]);
  await follow(page, "Quarterly plan");
  await press(page, "Delete");
  await press(page, "Delete post");
  await expect(page.getByRole("list", { name: "Posts" }).getByRole("link")).toHaveText(["Another"]);
  await expect(toast(page, "Post deleted.")).toBeVisible();
});
