import { once } from "node:events";
import { connect } from "node:net";
import { launch, productionSettings } from "./support/app";
import { expect, heading, open, test } from "./support/test";

test("ten tabs share one stream, which passes to another when its tab closes", async ({ org }) => {
  const context = org.owner.page.context();
  let streams = 0;
  context.on("request", (request) => request.url().includes("live.events") && streams++);
  const tabs = [org.owner.page];
  while (tabs.length < 10) tabs.push(await context.newPage());
  for (const tab of tabs) await open(tab, `/o/${org.slug}/teams`);

  await org.owner.mutate("team.create", { orgId: org.id, name: "First" });
  for (const tab of tabs) await expect(tab.getByRole("link", { name: "First" })).toBeVisible();
  expect(streams).toBe(1);

  await tabs[0]!.close();
  await org.owner.mutate("team.create", { orgId: org.id, name: "Second" });
  await expect(tabs[9]!.getByRole("link", { name: "Second" })).toBeVisible();
  expect(streams).toBe(2);
});

test("a role change redraws the open page in both directions, and removal ends it", async ({ org }) => {
  const { page, email } = await org.add("admin");
  const { id } = (await org.owner.query("member.list", { orgId: org.id, search: email })).items[0]!;
  const becomes = async (role: string) =>
    org.owner.mutate("member.setRoles", { orgId: org.id, id, roleIds: [await org.roleId(role)] });
  await open(page, `/o/${org.slug}/audit`);
  await becomes("viewer");
  await expect(heading(page, "You do not have access to this page")).toBeVisible();
  await becomes("admin");
  await expect(heading(page, "Audit log")).toBeVisible();
  await org.owner.mutate("org.update", { orgId: org.id, slug: `${org.slug}-moved` });
  await expect(page).toHaveURL(`/o/${org.slug}-moved/audit`);
  await org.owner.mutate("member.remove", { orgId: org.id, id });
  await expect(heading(page, "You are not a member of this organization")).toBeVisible();
});

test("another instance's page follows, and catches up after that instance restarts", async ({ app, org }) => {
  const settings = await productionSettings(app.dataDir);
  const write = (name: string) => org.owner.mutate("team.create", { orgId: org.id, name });
  // Not from `newPage`: this one's console will report the lost connection.
  const context = await org.owner.page
    .context()
    .browser()!
    .newContext({ storageState: await org.owner.page.context().storageState() });
  const page = await context.newPage();
  let second = launch("start", settings);
  try {
    await open(page, `${await second.url()}/o/${org.slug}/teams`);
    await write("While up");
    await expect(page.getByRole("link", { name: "While up" })).toBeVisible();

    // Browsers open connections in advance, and send nothing on them.
    await once(connect(Number(settings.PORT), "127.0.0.1").resume(), "connect");
    expect(await second.interrupt()).toBe(0);
    expect(second.output()).not.toContain("did not stop");
    await write("While down");
    second = launch("start", settings);
    await second.url();
    await expect(page.getByRole("link", { name: "While down" })).toBeVisible();
  } finally {
    await context.close();
    await second.interrupt();
  }
});
