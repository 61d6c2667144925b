import { homeOf } from "./support/home";
import { expect, fill, follow, heading, open, password, press, test, toast, unique } from "./support/test";

test("an owner invites an Admin, who makes a team and is then made Viewer", async ({
  newPage,
  linkSentTo,
}) => {
  const [owner, admin] = [await newPage(), await newPage()];
  const [ownerEmail, adminEmail] = [`${unique("owner")}@example.test`, `${unique("admin")}@example.test`];

  await test.step("a person signs up and creates an organization", async () => {
    await owner.goto("/");
    await follow(owner, "Create an account");
    await fill(owner, { Email: ownerEmail });
    await press(owner, "Send me a link");
    await expect(heading(owner, "Check your mail")).toBeVisible();
    await owner.goto(await linkSentTo(ownerEmail));
    await fill(owner, { Name: "First Person", Password: password });
    await press(owner, "Create account");
    await fill(owner, { "Organization name": "First Job" });
    await press(owner, "Create organization");
    await expect(owner).toHaveURL(homeOf("first-job"));
    await expect(toast(owner, "First Job is ready.")).toBeVisible();
  });

  await test.step("and invites a second person as Admin", async () => {
    await follow(owner, "Members");
    await expect(owner.getByRole("link", { name: "Members" })).toHaveAttribute("aria-current", "page");
    await press(owner, "Invite");
    await fill(owner, { Email: adminEmail });
    await owner.getByRole("checkbox", { name: "Admin" }).check();
    await press(owner, "Send invitation");
    await expect(toast(owner, `Invitation sent to ${adminEmail}.`)).toBeVisible();
  });

  await test.step("who goes from the mail into the organization in one form, and makes a team", async () => {
    await admin.goto(await linkSentTo(adminEmail));
    await fill(admin, { Name: "Second Person", Password: password });
    await press(admin, "Create account and join");
    await expect(admin.getByRole("link", { name: "Invitations" })).toBeVisible();
    await follow(admin, "Teams");
    await press(admin, "New team");
    await fill(admin, { Name: "North" });
    await press(admin, "Create team");
    await expect(toast(admin, "North was created.")).toBeVisible();
  });

  await test.step("the owner makes them Viewer", async () => {
    await open(owner, "/o/first-job/members");
    await press(owner, "Change roles of Second Person");
    await owner.getByRole("checkbox", { name: "Admin" }).uncheck();
    await owner.getByRole("checkbox", { name: "Viewer" }).check();
    await press(owner, "Save roles");
    await expect(
      owner.getByRole("list", { name: "Members" }).getByRole("listitem").filter({ hasText: adminEmail }),
    ).toContainText("Viewer");
  });

  await test.step("their very next write is refused, and the buttons are gone", async () => {
    const { memberships } = (await (await admin.request.get("/api/trpc/account.me")).json()).result.data;
    const data = { orgId: memberships[0].orgId, name: "South" };
    const refusal = await admin.request.post("/api/trpc/team.create", { data });
    expect(await refusal.text()).toContain("You need the scope Create teams (create:team)");
    await expect(admin.getByRole("button", { name: "New team" })).toHaveCount(0);
    await expect(admin.getByRole("link", { name: "Invitations" })).toHaveCount(0);
    await follow(owner, "Teams");
    await expect(owner.getByRole("list", { name: "Teams" }).getByRole("link")).toHaveText(["North"]);
  });
});
