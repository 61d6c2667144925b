import { foundAndInvite } from "./support/main-job";
import { expect, fill, follow, press, test, toast } from "./support/test";

test("an owner invites an Admin, who makes a team and is then made Viewer", async ({
  newPage,
  linkSentTo,
}) => {
  const {
    owner,
    member: admin,
    makeViewer,
  } = await foundAndInvite({ newPage, linkSentTo }, "First Job", "Admin");

  await test.step("they make a team", async () => {
    await expect(admin.getByRole("link", { name: "Invitations" })).toBeVisible();
    await follow(admin, "Teams");
    await press(admin, "New team");
    await fill(admin, { Name: "North" });
    await press(admin, "Create team");
    await expect(toast(admin, "North was created.")).toBeVisible();
  });

  await makeViewer();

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
