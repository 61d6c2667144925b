import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { scopesHeldBy } from "../support/browser-session";
import { expect, fill, follow, heading, open, press, row, test, toast } from "./support/test";

const tick = (page: Page, name: string) => page.getByRole("checkbox", { name, exact: true }).check();

async function downloaded(page: Page, link: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), follow(page, link)]);
  return readFile(await download.path(), "utf8");
}

test("a role is copied, edited with a look at its effects, and deleted with a replacement", async ({
  org,
}) => {
  const { page } = org.owner;
  await org.owner.mutate("role.create", {
    orgId: org.id,
    name: "Auditor",
    scopes: ["read:api-key", "read:audit"],
  });
  await open(page, `/o/${org.slug}/roles`);
  await follow(page, "Viewer");
  await expect(page.getByRole("checkbox", { name: "See teams" })).toBeDisabled();
  await follow(page, "Copy");
  await fill(page, { Name: "Guest" });
  await tick(page, "Create teams");
  await page.getByLabel("Add a limit").selectOption("Create teams");
  await fill(page, { "Monthly limit: Create teams": "3" });
  await press(page, "Create role");
  await expect(row(page, "Roles", "Guest")).toContainText(
    `${scopesHeldBy("viewer").length + 1} scopes · 1 monthly limit`,
  );

  const guest = await org.add("guest");
  await follow(page, "Guest");
  await page.getByRole("checkbox", { name: "See teams" }).uncheck();
  await tick(page, "Auditor");
  await press(page, "Review changes");
  await expect(row(page, "Effects", "Guest")).toHaveText(
    "GuestGains: See API keys, Read the audit logLoses: See teams",
  );
  await press(page, "Save role");
  await expect(row(page, "Roles", "Guest")).toContainText("Inherits Auditor");

  await follow(page, "Guest");
  await press(page, "Delete");
  await press(page, "Delete role");
  await expect(page.getByRole("alertdialog")).toContainText("This role is used by 1 member.");
  await page.getByLabel("Replace it with").selectOption("Viewer");
  await press(page, "Delete role");
  await expect(toast(page, "Guest was deleted.")).toBeVisible();
  await follow(page, "Members");
  await expect(row(page, "Members", guest.email)).toContainText("Viewer");
});

test("two admins editing one role get a conflict, and nothing is overwritten", async ({ org }) => {
  const { page } = await org.add("admin");
  const { id } = await org.owner.mutate("role.create", { orgId: org.id, name: "Shared", scopes: [] });
  await open(page, `/o/${org.slug}/roles/${id}`);
  await tick(page, "See teams");
  await org.owner.mutate("role.update", { orgId: org.id, id, scopes: ["read:role"] });
  await press(page, "Review changes");
  await press(page, "Save role");
  await expect(page.getByRole("dialog")).toContainText("Someone else changed this role");
  await page.keyboard.press("Escape");
  await press(page, "Start from their version");
  await expect(page.getByRole("checkbox", { name: "See roles" })).toBeChecked();
});

test("an admin is not offered what they lack", async ({ org }) => {
  const { page } = await org.add("admin");
  await open(page, `/o/${org.slug}/roles/new`);
  await expect(page.getByRole("checkbox", { name: "Delete the organization" })).toBeDisabled();
  await expect(page.getByRole("checkbox", { name: "Change settings" })).toBeEnabled();
  await expect(page.getByRole("checkbox", { name: "Owner" })).toHaveCount(0);
});

test("members are found, suspended, restored, handed the organization, removed, and leave", async ({
  org,
}) => {
  const [editor, viewer] = [await org.add("editor"), await org.add("viewer")];
  const { page } = org.owner;
  async function act(name: string, item: string, confirm: string) {
    await press(page, `More for ${name}`);
    await page.getByRole("menuitem", { name: item }).click();
    await press(page, confirm);
    await expect(page.getByRole("alertdialog")).toHaveCount(0);
  }
  await open(page, `/o/${org.slug}/members`);
  await act("Editor", "Suspend", "Suspend");
  await expect(page.getByRole("button", { name: "More for Editor" })).toBeFocused();
  await expect(row(page, "Members", editor.email)).toContainText("Suspended");
  expect((await editor.page.goto(`/o/${org.slug}/teams`))?.status()).toBe(403);
  await act("Editor", "Restore", "Restore");
  await act("Viewer", "Remove", "Remove");
  await expect(row(page, "Members", viewer.email)).toHaveCount(0);
  await act("Editor", "Hand over ownership", "Hand over");
  await fill(page, { "Search members": editor.email });
  await expect(page.getByRole("list", { name: "Members" }).getByRole("listitem")).toHaveText([/Owner$/]);

  await follow(page, "Settings");
  await press(page, "Leave organization");
  await press(page, "Leave");
  await expect(heading(page, "Create an organization")).toBeVisible();
});

test("a key is shown once, works, and is revoked; the log tells of it and exports", async ({
  org,
  request,
}) => {
  const { page } = org.owner;
  await open(page, `/o/${org.slug}/api-keys`);
  await press(page, "New key");
  await fill(page, { Name: "=Robot" });
  await tick(page, "Create teams");
  await press(page, "Create key");
  const headers = { authorization: `Bearer ${await page.getByLabel("Secret").textContent()}` };
  await press(page, "Done");
  const createTeam = async (name: string) =>
    (await request.post("/api/trpc/team.create", { headers, data: { orgId: org.id, name } })).status();
  expect(await createTeam("North")).toBe(200);
  await expect(row(page, "API keys", "Robot")).toContainText("Last used");
  expect(await page.content()).not.toContain(headers.authorization.slice(7));
  await press(page, "Revoke =Robot");
  await press(page, "Revoke key");
  await expect(heading(page, "No keys yet")).toBeVisible();
  expect(await createTeam("South")).toBe(401);

  await follow(page, "Audit log");
  await expect(row(page, "Audit log", "revoked the key")).toBeVisible();
  await page.getByLabel("About").selectOption("Teams");
  await expect(page.getByRole("list", { name: "Audit log" }).getByRole("listitem")).toHaveText([
    /^Owner created the team North Key: =Robot/,
  ]);
  const lines = (await downloaded(page, "Export CSV")).trim().split("\r\n");
  expect(lines).toEqual([
    expect.stringContaining('"Time","Action"'),
    expect.stringMatching(/"team.create".*"'=Robot"/),
  ]);
});

test("the explorer says who and why, exports a review, and views as a role", async ({ org }) => {
  const author = await org.add("author");
  const { page, email } = org.owner;
  await open(page, `/o/${org.slug}/access`);
  await page.getByLabel("Action").selectOption("See teams");
  await expect(row(page, "Who can do this", author.email)).toContainText("inherits Viewer");
  await page.getByLabel("Action").selectOption("Edit teams");
  await expect(row(page, "Who can do this", author.email)).toHaveCount(0);
  await expect(row(page, "Who can do this", email)).toBeVisible();
  await press(page, "Member: Everyone");
  await page.getByRole("button", { name: author.email }).click();
  await expect(page.getByRole("region", { name: "Answer" })).toContainText(
    /Refused for Author.*No role grants Edit teams/,
  );
  expect(await downloaded(page, "Access review")).toContain(`"${author.email}","active"`);

  await page.getByLabel("Role", { exact: true }).selectOption("Admin");
  await press(page, "View as this role");
  await expect(page.getByRole("region", { name: "Viewing as a role" })).toContainText("Admin");
  await follow(page, "Teams");
  await press(page, "New team");
  await fill(page, { Name: "North" });
  await press(page, "Create team");
  await expect(page.getByRole("dialog")).toContainText("You are viewing as Admin, which is read-only.");
  await press(page, "Cancel");
  await press(page, "Stop viewing");
  await expect(heading(page, "Access explorer")).toBeVisible();
});
