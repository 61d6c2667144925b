import { keyboardOf } from "../e2e/support/keyboard";
import { expect, heading, open, password, test, toast, unique } from "../e2e/support/test";

test("the main job is done by keyboard alone", async ({ newPage, linkSentTo }) => {
  const [ownerPage, authorPage] = [await newPage(), await newPage()];
  const [owner, author] = [keyboardOf(ownerPage), keyboardOf(authorPage)];
  const [ownerEmail, authorEmail] = [`${unique("owner")}@example.test`, `${unique("author")}@example.test`];

  await test.step("a person signs up and creates an organization", async () => {
    await open(ownerPage, "/");
    await owner.follow("Create an account");
    await owner.type({ Email: ownerEmail });
    await owner.press("Send me a link");
    await open(ownerPage, await linkSentTo(ownerEmail));
    await owner.type({ Name: "First Person", Password: password });
    await owner.press("Create account");
    await owner.type({ "Organization name": unique("Keys") });
    await owner.press("Create organization");
    await expect(heading(ownerPage, "Posts")).toBeVisible();
  });

  await test.step("and invites an Author", async () => {
    await owner.follow("Members");
    await owner.press("Invite");
    await owner.type({ Email: authorEmail });
    await owner.toggle("Author");
    await owner.press("Send invitation");
    await expect(ownerPage.getByRole("button", { name: "Invite" })).toBeFocused();
  });

  await test.step("who joins, writes a post and submits it", async () => {
    await open(authorPage, await linkSentTo(authorEmail));
    await author.type({ Name: "Second Person", Password: password });
    await author.press("Create account and join");
    await author.follow("New post");
    await author.type({ Title: "Hello", Body: "No mouse." });
    await author.press("Save draft");
    await author.press("Submit for review");
    await expect(authorPage.getByRole("article")).toContainText("In review");
    await expect(authorPage.getByRole("article").locator(":focus")).toHaveCount(1);
  });

  await test.step("the owner publishes it", async () => {
    await owner.follow("Posts");
    await owner.follow("Hello");
    await owner.press("Publish");
    await expect(toast(ownerPage, "Published.")).toBeVisible();
    await expect(ownerPage.getByRole("button", { name: "Unpublish" })).toBeVisible();
    await expect(ownerPage.getByRole("article").locator(":focus")).toHaveCount(1);
  });

  await test.step("and makes the Author a Viewer", async () => {
    await owner.follow("Members");
    await owner.press("Change roles of Second Person");
    await owner.toggle("Author");
    await owner.toggle("Viewer");
    await owner.press("Save roles");
    await expect(ownerPage.getByRole("button", { name: "Change roles of Second Person" })).toBeFocused();
    const row = ownerPage.getByRole("listitem").filter({ hasText: authorEmail });
    await expect(row).toContainText("Viewer");
    await expect(row).not.toContainText("Author");
  });
});
