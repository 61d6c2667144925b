import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { TOTP } from "otpauth";
import { appName } from "@/lib/app";
import { daysFromNow } from "@/lib/format";
import { expectAccessible, findProblems } from "./support/axe";
import { checkedRoutes, needsRecord, routes } from "./support/routes";
import { expect, fill, follow, heading, open, password, press, test, unique } from "./support/test";

const pathOf = (page: Page) => new URL(page.url()).pathname;

async function checkOpened(page: Page, button: string | RegExp, role: "dialog" | "alertdialog" | "menu") {
  await press(page, button);
  await expect(page.getByRole(role)).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: button, exact: true })).toBeFocused();
}

test("every page that needs a record is checked by some spec", () => {
  expect(routes).toContain("/o/[org]/roles/[id]");
  const checked = checkedRoutes();
  expect(
    routes.filter((route) => needsRecord(route) && !checked.includes(route)),
    'Open each in a test, and call expectAccessible(page, "<route>").',
  ).toEqual([]);
});

test("the check finds a fault that shows only in the dark, or only on a phone", async ({ newPage }) => {
  const page = await newPage();
  await open(page, "/sign-in");
  await heading(page, "Sign in").evaluate(({ style }) => {
    style.color = "#222";
    style.minWidth = "500px";
  });
  expect(await findProblems(page)).toEqual([
    expect.stringMatching(/^dark, 1280 px, color-contrast/),
    expect.stringMatching(/^dark, 375 px, color-contrast/),
    expect.stringMatching(/^dark, 375 px, overflow/),
  ]);
});

test("every other page passes axe, has a title of its own, and begins with the skip link", async ({
  org,
  newPage,
}) => {
  test.slow();
  const { mutate } = org.owner;
  const [orgId, roleId] = [org.id, await org.roleId("viewer")];
  await mutate("team.create", { orgId, name: "Design" });
  await mutate("invitation.create", { orgId, email: "invitee@example.test", roleIds: [roleId] });
  await mutate("joinLink.create", { orgId, roleId, maxUses: 5, expiresAt: daysFromNow(1) });
  await mutate("apiKey.create", { orgId, name: "Reports", scopes: ["read:member"] });

  const visitor = await newPage();
  const checked = checkedRoutes();
  const routeByTitle = new Map<string, string>();
  for (const route of routes.filter((route) => !needsRecord(route))) {
    await test.step(route, async () => {
      const path = route.replace("[org]", org.slug);
      const isPublic = (await visitor.request.get(path, { maxRedirects: 0 })).status() !== 307;
      const page = isPublic ? visitor : org.owner.page;
      const status = (await open(page, path))?.status();
      // It only leads on to another page.
      if (pathOf(page) !== path) return expect(pathOf(page)).not.toBe("/sign-in");
      // Production has no /dev, and a page that is empty without data has a test of its own.
      if (status === 404 && (route.startsWith("/dev/") || checked.includes(route))) return;
      expect(status).toBe(200);
      await expectAccessible(page);

      const title = await page.title();
      expect.soft(routeByTitle.get(title), `another page is called "${title}"`).toBeUndefined();
      routeByTitle.set(title, route);
      await expect(page.getByRole("link").first()).toHaveAccessibleName("Skip to content");
      await expect(page.getByRole("main")).toHaveId("main");
    });
  }
});

test("a role, a team, and the pages of refusal pass axe", async ({ org }) => {
  const { page, mutate } = org.owner;
  const role = await mutate("role.create", { orgId: org.id, name: "Auditor", scopes: ["read:audit"] });
  await open(page, `/o/${org.slug}/roles/${role.id}`);
  await expect(page).toHaveTitle(`Auditor role · ${org.name} · ${appName}`);
  await expectAccessible(page, "/o/[org]/roles/[id]");
  await checkOpened(page, "Review changes", "dialog");

  const team = await mutate("team.create", { orgId: org.id, name: "Design" });
  await open(page, `/o/${org.slug}/teams/${team.id}`);
  await expect(page).toHaveTitle(`Design team · ${org.name} · ${appName}`);
  await expectAccessible(page, "/o/[org]/teams/[id]");
  await checkOpened(page, "Choose members", "dialog");

  const viewer = (await org.add("viewer")).page;
  for (const [path, title] of [
    ["/nowhere", "Page not found"],
    [`/o/${org.slug}/teams/${role.id}`, "Page not found"],
    [`/o/${org.slug}/audit`, "You do not have access to this page"],
    [`/o/no-such-organization/teams/${team.id}`, "You are not a member of this organization"],
  ] as const) {
    await viewer.goto(path);
    await expect(heading(viewer, title)).toBeVisible();
    await expectAccessible(viewer);
  }
});

test("the pages behind mailed links pass axe", async ({ org, newPage, linkSentTo }) => {
  const { email, mutate } = org.owner;
  const [orgId, roleId] = [org.id, await org.roleId("viewer")];
  const stranger = `${unique("stranger")}@example.test`;
  const page = await newPage();
  for (const [procedure, input, title] of [
    ["account.requestSignUp", { email: stranger }, "Finish signing up"],
    ["account.requestSignInLink", { email }, "Sign in"],
    ["account.requestPasswordReset", { email }, "Choose a new password"],
    ["account.requestEmailChange", { email: stranger }, "Confirm your new address"],
    ["invitation.create", { orgId, email: stranger, roleIds: [roleId] }, `Join ${org.name}`],
  ] as const) {
    await mutate(procedure, input);
    await open(page, await linkSentTo(input.email));
    await expect(heading(page, title)).toBeVisible();
    await expectAccessible(page);
  }
  const link = await mutate("joinLink.create", { orgId, roleId, maxUses: 1, expiresAt: daysFromNow(1) });
  await open(page, link.url!);
  await expect(heading(page, `Join ${org.name}`)).toBeVisible();
  await expectAccessible(page);
});

test("open menus and dialogs pass axe, and hand the focus back", async ({ org }) => {
  const { page } = org.owner;
  await org.add("viewer");
  await open(page, `/o/${org.slug}/members`);
  await checkOpened(page, /switch organization/, "menu");
  await checkOpened(page, /account menu/, "menu");
  await checkOpened(page, "More for Viewer", "menu");

  await press(page, "Invite");
  await press(page, "Send invitation");
  await expect(page.getByLabel("Email")).toBeFocused();
  await expectAccessible(page);

  await open(page, `/o/${org.slug}/api-keys`);
  await checkOpened(page, "New key", "dialog");
  await follow(page, "Audit log");
  await checkOpened(page, "By: Anyone", "dialog");
  await follow(page, "Settings");
  await checkOpened(page, "Delete organization", "alertdialog");
  await page.setViewportSize({ width: 375, height: 720 });
  await checkOpened(page, "Open navigation", "dialog");
});

test("an import's preview, and viewing as a role, pass axe", async ({ org }) => {
  const { page } = org.owner;
  await open(page, `/o/${org.slug}/invitations/import`);
  await fill(page, { "Or paste addresses": "good@example.test\nbad@" });
  await press(page, "Preview");
  await expect(page.getByRole("button", { name: "Preview" })).toBeHidden();
  await expectAccessible(page);

  await follow(page, "Access explorer");
  await press(page, "View as this role");
  await page.waitForURL(({ pathname }) => !pathname.endsWith("/access"));
  await expect(page.getByRole("region", { name: "Viewing as a role" })).toBeVisible();
  await expectAccessible(page);
});

test("a second factor's steps pass axe, and its recovery codes can be downloaded", async ({
  signUp,
  newPage,
}) => {
  const { page, email } = await signUp("Person");
  await open(page, "/account");
  await press(page, "Set up");
  await fill(page, { Code: new TOTP({ secret: (await page.getByLabel("Key").textContent())! }).generate() });
  await expectAccessible(page);
  await press(page, "Turn on");
  const codes = await page.getByRole("status", { name: "Recovery codes" }).textContent();
  await expectAccessible(page);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  expect(await readFile(await download.path(), "utf8")).toBe(`${codes}\n`);

  // The button that began all this is gone by now.
  await press(page, "Done");
  await expect(page.getByRole("region", { name: "Second factor" }).locator(":focus")).toBeVisible();

  const again = await newPage();
  await again.goto("/sign-in");
  await fill(again, { Email: email, Password: password });
  await press(again, "Sign in");
  await expect(heading(again, "Enter your code")).toBeVisible();
  await expectAccessible(again);
});
