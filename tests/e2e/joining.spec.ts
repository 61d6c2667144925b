import iconv from "iconv-lite";
import { homeOf } from "./support/home";
import { expect, fill, follow, heading, open, password, press, test, unique } from "./support/test";

test("pending invitations are shown after sign-in, to accept or decline", async ({ org, signUp }) => {
  const { page, email } = await signUp("Invitee");
  const other = await org.owner.mutate("org.create", { name: unique("Other") });
  await org.owner.mutate("invitation.create", {
    orgId: org.id,
    email,
    roleIds: [await org.roleId("viewer")],
  });
  await org.owner.mutate("invitation.create", {
    orgId: other.id,
    email,
    roleIds: [(await org.owner.query("role.list", { orgId: other.id })).items.at(-1)!.id],
  });

  await open(page, "/home");
  await press(page, `Accept the invitation to ${org.name}`);
  await expect(page).toHaveURL(homeOf(org.slug, "viewer"));
  await press(page, `Decline the invitation to ${other.name}`);
  await press(page, "Decline");
  await expect(page.getByText(`You are invited to ${other.name}`)).toHaveCount(0);
  expect((await org.owner.query("invitation.list", { orgId: other.id })).items).toEqual([]);
});

test("a join link leads a stranger through sign-up into the organization, and is then used up", async ({
  org,
  newPage,
  linkSentTo,
}) => {
  const admin = org.owner.page;
  await open(admin, `/o/${org.slug}/invitations/links`);
  await press(admin, "New link");
  await admin.getByLabel("Role").selectOption("Author");
  await fill(admin, { Uses: "1" });
  await press(admin, "Create link");
  const link = (await admin.getByLabel("Join link", { exact: true }).textContent())!;
  await press(admin, "Done");

  const page = await newPage();
  const email = `${unique("stranger")}@example.test`;
  await open(page, link);
  await follow(page, "Create an account");
  await fill(page, { Email: email });
  await press(page, "Send me a link");
  await page.goto(await linkSentTo(email));
  await fill(page, { Name: "Stranger", Password: password });
  await press(page, "Create account");
  await press(page, "Join");
  await expect(page.getByRole("button", { name: /account menu/ })).toContainText("Author");
  await expect(admin.getByRole("list", { name: "Join links" })).toContainText("1 of 1 used");
});

test("an email domain offers the organization to its addresses, until it is removed", async ({
  org,
  signUp,
}) => {
  const admin = org.owner.page;
  await open(admin, `/o/${org.slug}/invitations/links`);
  await press(admin, "Add example.test");
  await admin.getByLabel("Default role").selectOption("Viewer");
  await press(admin, "Add domain");
  await expect(admin.getByRole("list", { name: "Email domains" })).toContainText("Viewer");

  const { page } = await signUp("Colleague");
  await open(page, "/home");
  await press(page, `Join ${org.name}`);
  await expect(page).toHaveURL(homeOf(org.slug, "viewer"));
  await press(admin, "Remove example.test");
  await press(admin, "Remove domain");
  await expect(admin.getByText("No domain is added.")).toBeVisible();
});

test("a file is previewed with its problems, sent with progress, and a pasted list works too", async ({
  org,
  newPage,
  linkSentTo,
}) => {
  const { page } = org.owner;
  const email = `${unique("zoe")}@example.test`;
  const buffer = iconv.encode(
    `sep=;\r\nStaff\r\nName;E-mail;Role\r\nZoë;${email};Editor\r\nBad;nowhere;\r\n`,
    "win1252",
  );
  await open(page, `/o/${org.slug}/invitations/import`);
  await page.getByLabel("File").setInputFiles({ name: "staff.csv", mimeType: "text/csv", buffer });
  await press(page, "Preview");
  await expect(page.getByRole("list", { name: "Lines" }).getByRole("listitem")).toHaveText([
    /^Line 5.*is not an email address/,
    /^Line 4.*ZoëEditor$/,
  ]);
  await press(page, "Send invitations");
  await expect(page.getByRole("progressbar", { name: "All mail is sent." })).toBeVisible();

  const invitee = await newPage();
  await invitee.goto(await linkSentTo(email));
  await expect(invitee.getByLabel("Name")).toHaveValue("Zoë");

  await press(page, "Import more");
  await fill(page, { "Or paste addresses": `A <${unique("a")}@example.test>, ${unique("b")}@example.test` });
  await page.getByLabel("Default role").selectOption("Viewer");
  await press(page, "Preview");
  await expect(heading(page, "2 invitations to send")).toBeVisible();
});
