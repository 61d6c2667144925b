import { readFile } from "node:fs/promises";
import { TOTP } from "otpauth";
import { expect, fill, follow, heading, open, password, press, test, toast, unique } from "./support/test";

test("a forgotten password is reset, and a mailed link signs in, after a scanner has opened each", async ({
  org,
  newPage,
  linkSentTo,
  request,
}) => {
  const { email } = org.owner;
  const page = await newPage();
  async function openMailedLink(way: string) {
    await open(page, `/o/${org.slug}/members`);
    await follow(page, way);
    await expect(page.getByLabel("Password")).toHaveCount(0);
    await fill(page, { Email: email });
    await press(page, "Send me a link");
    let link = await linkSentTo(email);
    while (!link.includes("token=")) link = await linkSentTo(email);
    await request.get(link);
    await page.goto(link);
  }
  await openMailedLink("Forgot your password?");
  await fill(page, { "New password": "a brand new password" });
  await press(page, "Change password");
  await fill(page, { Email: email, Password: "a brand new password" });
  await press(page, "Sign in");
  await expect(heading(page, "Members")).toBeVisible();

  await page.context().clearCookies();
  await openMailedLink("Mail me a link instead");
  await press(page, "Sign in");
  await expect(heading(page, "Members")).toBeVisible();
});

test("a person changes their name, password and address, ends a session, takes their data and leaves", async ({
  signUp,
  newPage,
  linkSentTo,
}) => {
  const { page, email } = await signUp("Person");
  await open(page, "/account");
  await fill(page, { Name: "Renamed", "Current password": password, "New password": "a brand new password" });
  for (const label of ["Current password", "New password"]) {
    const field = page.getByLabel(label);
    await expect(field).toHaveAttribute("type", "password");
    const takesPaste = (input) =>
      input.dispatchEvent(new ClipboardEvent("paste", { bubbles: true, cancelable: true }));
    expect(await field.evaluate(takesPaste)).toBe(true);
  }
  await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
  await press(page, "Save name");
  await press(page, "Change password");
  await expect(toast(page, "Your password is changed.")).toBeVisible();
  const moved = `${unique("moved")}@example.test`;
  await fill(page, { "New address": moved });
  await press(page, "Change address");
  await page.goto(await linkSentTo(moved));
  await press(page, "Confirm this address");
  await expect(heading(page, "Your account")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download my data")]);
  expect(JSON.parse(await readFile(await download.path(), "utf8")).user).toMatchObject({
    name: "Renamed",
    email: moved,
  });
  expect(moved).not.toBe(email);

  const other = await newPage();
  await other.goto("/sign-in");
  await fill(other, { Email: moved, Password: "a brand new password" });
  await press(other, "Sign in");
  await expect(heading(other, "Create an organization")).toBeVisible();
  await follow(page, "Sessions");
  await press(page, /End the session on/);
  await expect(page.getByRole("list", { name: "Sessions" }).getByRole("listitem")).toHaveCount(1);
  await other.reload();
  await expect(heading(other, "Sign in")).toBeVisible();

  await follow(page, "Your account");
  await press(page, "Delete my account");
  await page.getByRole("alertdialog").getByLabel("Password").fill("a brand new password");
  await press(page, "Delete for good");
  await expect(page.getByRole("link", { name: "Create an account" })).toBeVisible();
});

test("a second factor is set up, asked for at sign-in, and required of a member", async ({
  org,
  newPage,
}) => {
  const member = await org.add("viewer");
  const { page, email } = org.owner;
  await open(page, "/account");
  await press(page, "Set up");
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await fill(page, { Code: new TOTP({ secret: (await page.getByLabel("Key").textContent())! }).generate() });
  await press(page, "Turn on");
  const [recoveryCode] = (await page.getByRole("status", { name: "Recovery codes" }).textContent())!.split(
    "\n",
  );

  const again = await newPage();
  await again.goto(`/o/${org.slug}/settings`);
  await fill(again, { Email: email, Password: password });
  await press(again, "Sign in");
  await fill(again, { Code: recoveryCode! });
  await press(again, "Continue");
  await expect(heading(again, "Settings")).toBeVisible();
  await open(again, again.url());
  await open(member.page, `/o/${org.slug}/teams`);
  await press(again, "Require a second factor");
  await press(again, "Require it");
  await expect(member.page.getByText(`Set up a second factor below to get into ${org.name}.`)).toBeVisible();
  await press(member.page, "Leave it instead");
  await member.page.getByRole("alertdialog").getByRole("button", { name: "Leave" }).click();
  await expect(member.page.getByText(org.name)).toHaveCount(0);
});

test("with no provider set up, none is offered, and no wallet code is sent", async ({ signUp, newPage }) => {
  for (const [page, path] of [
    [await newPage(), "/sign-in"],
    [(await signUp("Person")).page, "/account"],
  ] as const) {
    const scripts: Promise<string>[] = [];
    page.on("response", (response) => response.url().includes(".js") && scripts.push(response.text()));
    await open(page, path);
    await expect(page.getByRole("button", { name: /^(Continue with|Link) / })).toHaveCount(0);
    expect(scripts.length).toBeGreaterThan(0);
    expect(
      (await Promise.all(scripts)).filter((code) => /personal_sign|eth_requestAccounts|secp256k1/.test(code)),
    ).toEqual([]);
  }
});
