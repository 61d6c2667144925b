import { appName } from "@/lib/app";
import { expectAccessible } from "../e2e/support/axe";
import { announcement } from "../e2e/support/keyboard";
import { expect, follow, open, test } from "../e2e/support/test";

const body = `## Goals

Ship **this**, and read [the notes](https://example.test/notes).

> A quotation

| Quarter | Goal |
| ------- | ---- |
| First   | One  |

\`\`\`
const done = true;
\`\`\``;

test("a list of posts, a post and its editor pass axe, and are announced by the post's title", async ({
  org,
}) => {
  const { page, mutate } = org.owner;
  const orgId = org.id;
  const { id } = await mutate("post.create", { orgId, title: "Quarterly plan", body, visibility: "public" });
  await mutate("post.update", { orgId, id, editorNotes: "Check the figures." });
  await mutate("post.publish", { orgId, id });
  const reviewed = await mutate("post.create", { orgId, title: "In the queue", body: "" });
  await mutate("post.submit", { orgId, id: reviewed.id });
  await mutate("post.create", { orgId, title: "A draft", body: "" });

  await open(page, `/o/${org.slug}/posts`);
  await expectAccessible(page);
  await follow(page, "Quarterly plan");
  await expect(announcement(page)).toHaveText(`Quarterly plan · ${org.name} · ${appName}`);
  await expectAccessible(page, "/o/[org]/posts/[id]");
  await follow(page, "Edit");
  await expect(announcement(page)).toHaveText(`Edit “Quarterly plan” · ${org.name} · ${appName}`);
  await expectAccessible(page, "/o/[org]/posts/[id]/edit");
});

test("the title of a page does not give away a post that cannot be read", async ({ org }) => {
  const { id } = await org.owner.mutate("post.create", { orgId: org.id, title: "Hidden draft", body: "" });
  const { page } = await org.add("author");
  for (const path of [id, `${id}/edit`]) {
    const response = await page.request.get(`/o/${org.slug}/posts/${path}`);
    expect(response.status()).toBe(404);
    expect(await response.text()).not.toContain("Hidden draft");
  }
});
