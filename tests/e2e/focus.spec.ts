import { appName } from "@/lib/app";
import { announcement, keyboardOf, tabTo } from "./support/keyboard";
import { expect, fill, follow, heading, open, press, test, unique } from "./support/test";

test("the first Tab shows a link that skips the navigation", async ({ org }) => {
  const { page } = org.owner;
  await open(page, `/o/${org.slug}/members`);
  const skipLink = page.getByRole("link", { name: "Skip to content" });
  await expect(skipLink).not.toBeInViewport();
  await page.keyboard.press("Tab");
  await expect(skipLink).toBeFocused();
  await expect(skipLink).toBeInViewport();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "Invite" })).toBeFocused();
  await expect(page).toHaveURL(`/o/${org.slug}/members`);
});

test("a new page is announced, and the focus moves to its content", async ({ org }) => {
  const { page, mutate } = org.owner;
  const other = await mutate("org.create", { name: unique("Other") });
  async function expectArrival(title: string) {
    await expect(announcement(page)).toContainText(title);
    await expect(page.getByRole("main")).toBeFocused();
  }
  await open(page, `/o/${org.slug}/members`);
  await keyboardOf(page).follow("Roles");
  await expectArrival(`Roles · ${org.name}`);
  await keyboardOf(page).follow("Viewer");
  await expectArrival(`Viewer role · ${org.name}`);
  await page.goBack();
  await expectArrival(`Roles · ${org.name}`);

  await follow(page, "Invitations");
  await expectArrival(`Invitations · ${org.name}`);
  await follow(page, "Import");
  await expectArrival(`Import invitations · ${org.name}`);
  await expect(page.getByRole("alert"), "no second announcer speaks").toHaveCount(0);

  await press(page, /switch organization/);
  await page.getByRole("menuitem", { name: other.name }).click();
  await expectArrival(other.name!);

  await page.setViewportSize({ width: 375, height: 720 });
  await press(page, "Open navigation");
  await follow(page, "Teams");
  await expectArrival(`Teams · ${other.name}`);
});

test("a page that is one form takes the focus into it, and on to what replaces it", async ({ newPage }) => {
  const page = await newPage();
  await open(page, "/");
  await keyboardOf(page).follow("Create an account");
  await expect(announcement(page)).toHaveText(`Sign up · ${appName}`);
  await expect(page.getByLabel("Email")).toBeFocused();
  await fill(page, { Email: `${unique("person")}@example.test` });
  await keyboardOf(page).press("Send me a link");
  await expect(page.getByRole("status").filter({ has: heading(page, "Check your mail") })).toBeFocused();
});

test("a dialog from a menu returns the focus to the menu's button, or to a neighbour if the row is gone", async ({
  org,
}) => {
  const { page } = org.owner;
  const keys = keyboardOf(page);
  await org.add("viewer");
  await open(page, `/o/${org.slug}/members`);
  async function askToRemove() {
    await keys.press("More for Viewer");
    await expect(page.getByRole("menuitem").first()).toBeFocused();
    await page.keyboard.press("End");
    await expect(page.getByRole("menuitem", { name: "Remove" })).toBeFocused();
    await page.keyboard.press("Enter");
    await expect(page.getByRole("button", { name: "Cancel" })).toBeFocused();
  }
  await askToRemove();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: "More for Viewer" })).toBeFocused();
  await askToRemove();
  await keys.press("Remove");
  await expect(page.getByRole("listitem").filter({ hasText: org.owner.email })).toBeFocused();
});

test("as rows are removed the focus goes to the next one, and at last to the empty list's notice", async ({
  org,
}) => {
  const { page, mutate } = org.owner;
  const keys = keyboardOf(page);
  for (const name of ["Older", "Newer"])
    await mutate("apiKey.create", { orgId: org.id, name, scopes: ["read:member"] });
  await open(page, `/o/${org.slug}/api-keys`);
  await keys.press("Revoke Newer");
  await keys.press("Revoke key");
  await expect(page.getByRole("listitem").filter({ hasText: "Older" })).toBeFocused();
  await keys.press("Revoke Older");
  await keys.press("Revoke key");
  await expect(page.locator(":focus")).toHaveText(/^No keys yet/);
});

test("Tab gets past a toast", async ({ org: { owner, slug } }) => {
  const { page } = owner;
  await open(page, `/o/${slug}/settings`);
  await fill(page, { Name: "Renamed" });
  await page.keyboard.press("Enter");
  const notice = page.getByRole("region", { name: /Notifications/ }).getByRole("listitem");
  // It stays while it is hovered.
  await notice.hover();
  await tabTo(notice);
  await tabTo(page.getByRole("link", { name: "Members", exact: true }));
  await expect(notice).toBeVisible();
});
