// The steps of the main job, done through the pages.
import type { Page } from "@playwright/test";
import { homeOf } from "./home";
import { expect, fill, follow, heading, open, password, press, row, test, toast, unique } from "./test";

interface Cast {
  newPage(): Promise<Page>;
  linkSentTo(email: string): Promise<string>;
}

/** A person signs up, makes an organization, and invites a second person, who joins with this role. */
export async function foundAndInvite(
  { newPage, linkSentTo }: Cast,
  name: string,
  role: string,
  home?: RegExp,
) {
  const [owner, member] = [await newPage(), await newPage()];
  const [ownerEmail, memberEmail] = [`${unique("owner")}@example.test`, `${unique("member")}@example.test`];
  const slug = name.toLowerCase().replaceAll(" ", "-");

  await test.step("a person signs up and creates an organization", async () => {
    await owner.goto("/");
    await follow(owner, "Create an account");
    await fill(owner, { Email: ownerEmail });
    await press(owner, "Send me a link");
    await expect(heading(owner, "Check your mail")).toBeVisible();
    await owner.goto(await linkSentTo(ownerEmail));
    await fill(owner, { Name: "First Person", Password: password });
    await press(owner, "Create account");
    await fill(owner, { "Organization name": name });
    await press(owner, "Create organization");
    await expect(owner).toHaveURL(home ?? homeOf(slug));
    await expect(toast(owner, `${name} is ready.`)).toBeVisible();
  });

  await test.step(`and invites a second person as ${role}`, async () => {
    await follow(owner, "Members");
    await expect(owner.getByRole("link", { name: "Members" })).toHaveAttribute("aria-current", "page");
    await press(owner, "Invite");
    await fill(owner, { Email: memberEmail });
    await owner.getByRole("checkbox", { name: role }).check();
    await press(owner, "Send invitation");
    await expect(toast(owner, `Invitation sent to ${memberEmail}.`)).toBeVisible();
  });

  await test.step("who goes from the mail into the organization in one form", async () => {
    await member.goto(await linkSentTo(memberEmail));
    await fill(member, { Name: "Second Person", Password: password });
    await press(member, "Create account and join");
  });

  const makeViewer = () =>
    test.step("the owner makes them Viewer", async () => {
      await open(owner, `/o/${slug}/members`);
      await press(owner, "Change roles of Second Person");
      await owner.getByRole("checkbox", { name: role }).uncheck();
      await owner.getByRole("checkbox", { name: "Viewer" }).check();
      await press(owner, "Save roles");
      await expect(row(owner, "Members", memberEmail)).toContainText("Viewer");
    });
  return { owner, member, makeViewer };
}
