import { expect, fill, follow, heading, open, press, test } from "./support/test";

test("an admin makes a team, fills it and deletes it", async ({ org }) => {
  const { page } = org.owner;
  const member = await org.add("viewer");

  await open(page, `/o/${org.slug}/teams`);
  await press(page, "New team");
  await fill(page, { Name: "North" });
  await press(page, "Create team");
  await follow(page, "North");
  await press(page, "Choose members");
  await press(page, "Add Viewer");
  await expect(page.getByRole("button", { name: "Take out Viewer" })).toBeVisible();
  await press(page, "Close");
  await expect(page.getByRole("list", { name: "Team members" })).toContainText(member.email);

  await press(page, "Delete");
  await press(page, "Delete team");
  await expect(heading(page, "No teams yet")).toBeVisible();
});
