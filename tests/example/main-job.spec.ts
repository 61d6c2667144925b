import { foundAndInvite } from "../e2e/support/main-job";
import { expect, fill, follow, heading, press, test } from "../e2e/support/test";

test("an owner invites an Author, who writes a post and is then made Viewer", async ({
  newPage,
  linkSentTo,
}) => {
  const {
    owner,
    member: author,
    makeViewer,
  } = await foundAndInvite({ newPage, linkSentTo }, "Main Job", "Author", /\/o\/main-job\/posts$/);

  await test.step("they write a post", async () => {
    await expect(author.getByRole("navigation").getByRole("link")).toContainText(["Posts", "Members"]);
    await expect(author.getByRole("link", { name: "Invitations" })).toHaveCount(0);
    await follow(author, "New post");
    await fill(author, { Title: "Hello", Body: "My **first** post." });
    await press(author, "Save draft");
    await expect(heading(author, "Hello")).toBeVisible();
    await follow(author, "Edit");
    await fill(author, { Title: "Hello again" });
  });

  await makeViewer();

  await test.step("their very next write is refused, and the buttons are gone", async () => {
    await press(author, "Save changes");
    await expect(author.getByRole("main").getByRole("alert")).toContainText(
      "You need the scope Edit posts (update:post)",
    );
    await expect(author.getByLabel("Title")).toHaveValue("Hello again");
    await follow(author, "Posts");
    await expect(heading(author, "No posts yet")).toBeVisible();
    await expect(author.getByRole("link", { name: "New post" })).toHaveCount(0);
    await follow(owner, "Posts");
    await expect(owner.getByRole("link", { name: "Hello", exact: true })).toBeVisible();
  });
});
