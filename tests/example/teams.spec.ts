import { expect, fill, follow, heading, open, press, test } from "../e2e/support/test";

test("an admin makes a team, and its member then reaches the team's posts, within a limit", async ({
  org,
}) => {
  const { page, mutate } = org.owner;
  await mutate("role.create", {
    orgId: org.id,
    name: "Desk",
    scopes: ["read:post:team", "read:post:own", "create:post"],
    limits: { "create:post": 1 },
  });
  const member = await org.add("desk");

  await open(page, `/o/${org.slug}/teams`);
  await press(page, "New team");
  await fill(page, { Name: "North" });
  await press(page, "Create team");
  await follow(page, "North");
  await press(page, "Choose members");
  await press(page, "Add Desk");
  await expect(page.getByRole("button", { name: "Take out Desk" })).toBeVisible();
  await press(page, "Close");
  await expect(page.getByRole("list", { name: "Team members" })).toContainText(member.email);
  const teamPage = page.url();

  await open(page, `/o/${org.slug}/posts/new`);
  await fill(page, { Title: "For the north" });
  await page.getByLabel("Team").selectOption("North");
  await press(page, "Choose coauthors");
  await press(page, "Add Owner");
  await press(page, "Close");
  await press(page, "Save draft");
  await expect(heading(page, "For the north")).toBeVisible();

  await open(member.page, `/o/${org.slug}`);
  await expect(member.page.getByRole("link", { name: "For the north" })).toBeVisible();
  await member.mutate("post.create", { orgId: org.id, title: "The one", body: "" });
  await follow(member.page, "New post");
  await expect(member.page.getByText("1 of 1 used this month")).toBeVisible();
  await fill(member.page, { Title: "One too many" });
  await press(member.page, "Save draft");
  await expect(member.page.getByRole("main").getByRole("alert")).toContainText("limit of 1 a month");

  await open(page, teamPage);
  await press(page, "Delete");
  await press(page, "Delete team");
  await expect(page.getByRole("alertdialog")).toContainText("Other records still belong to this one");
});
