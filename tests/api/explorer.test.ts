import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { GET as download } from "@/app/api/export/access-review/route";
import { httpMutation, site } from "../support/http";
import { callByPath, procedures } from "../support/procedures";
import { headersOf, outcomeOf, refusal } from "../support/scenario";
import { scenario } from "../support/viewing";

scenario("who can do this lists exactly those who may, in pages", async ({ as, acme, memberWith }) => {
  const ask = (more: object) => as("admin").access.whoCan({ orgId: acme.id, scope: "update:team", ...more });
  const suspended = await memberWith(["update:team"]);
  await memberWith([], { inherits: [suspended.roleId] });
  await as("owner").member.suspend({ orgId: acme.id, id: suspended.memberId });
  const first = await ask({ limit: 2 });
  const second = await ask({ cursor: first.nextCursor });
  expect([first, second].map(({ items }) => items.map(({ name }) => name))).toEqual([
    ["admin", "owner"],
    ["custom-2"],
  ]);
  expect(first.items[0]?.reasons).toEqual([expect.stringContaining("Edit teams")]);
});

scenario("the explorer lists members only to someone who can read them", async ({ as, acme, memberWith }) => {
  const asker = as(await memberWith(["explain:access"]));
  const input = { orgId: acme.id, scope: "update:team" };
  for (const ask of [() => asker.access.whoCan(input), () => asker.access.review(input)])
    await expect(ask()).rejects.toMatchObject(refusal("FORBIDDEN", "read:member"));
});

scenario(
  "the access review has every member, with their roles, teams, scopes and keys",
  async ({ world, as, acme, people, teams, memberWith }) => {
    const orgId = acme.id;
    const member = await memberWith(["create:team", "create:api-key"], { limits: { "create:team": 3 } });
    await as(member).apiKey.create({ orgId, name: "=Robot", scopes: ["create:team"] });
    await as("owner").team.addMember({ orgId, id: teams.north.id, memberId: member.memberId });
    await as("owner").member.suspend({ orgId, id: people.viewer.memberId });
    const get = (who) =>
      download(
        new Request(`${site}/api/export/access-review?orgId=${orgId}`, { headers: headersOf(world, who) }),
      );
    expect((await get("editor")).status).toBe(403);

    const rows = parse<Record<string, string>>(await (await get("admin")).text(), { columns: true });
    expect(rows.map(({ Status }) => Status)).toEqual(["suspended", ...Array(7).fill("active")]);
    expect(rows.at(-1)).toMatchObject({
      Email: member.email,
      Roles: "custom-1",
      Teams: "North",
      Scopes: "create:api-key, create:team",
      "Monthly limits": "create:team 3",
      "API keys": "'=Robot",
    });
  },
);

scenario(
  "viewing as a role shows what the role would see, and changes nothing by any way",
  async ({ as, acme, people, viewing }) => {
    const input = { orgId: acme.id };
    const asViewer = await viewing(people.owner, acme.roles.viewer);
    expect((await as(asViewer).team.list(input)).items).toEqual((await as("viewer").team.list(input)).items);
    expect((await as(asViewer).account.me()).memberships).toMatchObject([
      { viewingAs: { name: "Viewer" }, roleKeys: ["viewer"] },
    ]);
    expect(await outcomeOf(as(asViewer).audit.list(input))).toBe("FORBIDDEN");

    const asAdmin = await viewing(people.owner, acme.roles.admin);
    const readOnly = refusal("FORBIDDEN", "read-only");
    for (const { path } of procedures.filter(({ access, type }) => access === "org" && type === "mutation"))
      await expect(callByPath(as(asAdmin), path, input), path).rejects.toMatchObject(readOnly);
    expect(
      (await httpMutation("access.stopViewing", {}, { cookie: asAdmin.cookie })).headers.get("set-cookie"),
    ).toMatch(/^scopekit.view-as=; Max-Age=0/);
  },
);

scenario(
  "it never shows more than the viewer may see, and its cookie gives nobody anything",
  async ({ as, acme, people, viewing, memberWith }) => {
    const input = { orgId: acme.id };
    const modest = await memberWith(["explain:access", "read:role", "read:team"]);
    const asOwner = await viewing(modest, acme.roles.owner);
    expect(await outcomeOf(as(asOwner).team.list(input))).toBe("OK");
    expect(await outcomeOf(as(asOwner).member.list(input))).toBe("FORBIDDEN");
    expect((await as(asOwner).account.me()).memberships[0]?.roleKeys).toEqual([]);

    for (const view of [asOwner.view, `scopekit.view-as=${people.viewer.memberId}.${acme.roles.owner}`]) {
      expect(await as({ cookie: `${people.viewer.cookie}; ${view}` }).account.me()).toEqual(
        await as("viewer").account.me(),
      );
    }
  },
);
