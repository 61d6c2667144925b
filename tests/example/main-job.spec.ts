import {
  expect,
  fill,
  follow,
  heading,
  open,
  password,
  press,
  test,
  toast,
  unique,
} from "../e2e/support/test";

test("an owner invites an Author, who writes a post and is then made Viewer", async ({
  newPage,
  linkSentTo,
}) => {
  const [owner, author] = [await newPage(), await newPage()];
  const [ownerEmail, authorEmail] = [`${unique("owner")}@example.test`, `${unique("author")}@example.test`];

  await test.step("a person signs up and creates an organization", async () => {
    await owner.goto("/");
    await follow(owner, "Create an account");
    await fill(owner, { Email: ownerEmail });
    await press(owner, "Send me a link");
    await expect(heading(owner, "Check your mail")).toBeVisible();
    await owner.goto(await linkSentTo(ownerEmail));
    await fill(owner, { Name: "First Person", Password: password });
    await press(owner, "Create account");
    await fill(owner, { "Organization name": "Main Job" });
    await press(owner, "Create organization");
    await expect(owner).toHaveURL(/\/o\/main-job\/posts$/);
    await expect(toast(owner, "Main Job is ready.")).toBeVisible();
  });

  await test.step("and invites a second person as Author", async () => {
    await follow(owner, "Members");
    await expect(owner.getByRole("link", { name: "Members" })).toHaveAttribute("aria-current", "page");
    await press(owner, "Invite");
    await fill(owner, { Email: authorEmail });
    await owner.getByRole("checkbox", { name: "Author" }).check();
    await press(owner, "Send invitation");
    await expect(toast(owner, `Invitation sent to ${authorEmail}.`)).toBeVisible();
  });

  await test.step("who goes from the mail into the organization in one form, and writes a post", async () => {
    await author.goto(await linkSentTo(authorEmail));
    await fill(author, { Name: "Second Person", Password: password });
    await press(author, "Create account and join");
    await expect(author.getByRole("navigation").getByRole("link")).toContainText(["Posts", "Members"]);
    await expect(author.getByRole("link", { name: "Invitations" })).toHaveCount(0);
    await follow(author, "New post");
    await fill(author, { Title: "Hello", Body: "My **first** post." });
    await press(author, "Save draft");
    await expect(heading(author, "Hello")).toBeVisible();
    await follow(author, "Edit");
    await fill(author, { Title: "Hello again" });
  });

  await test.step("the owner makes them Viewer", async () => {
    await open(owner, "/o/main-job/members");
    await press(owner, "Change roles of Second Person");
    await owner.getByRole("checkbox", { name: "Author" }).uncheck();
    await owner.getByRole("checkbox", { name: "Viewer" }).check();
    await press(owner, "Save roles");
    await expect(
      owner.getByRole("list", { name: "Members" }).getByRole("listitem").filter({ hasText: authorEmail }),
    ).toContainText("Viewer");
  });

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
