import { expect } from "vitest";
import { titlesOf } from "../support/posts";
import { outcomeOf, refusal, scenario } from "../support/scenario";

scenario(
  "a team-bound scope follows the member into and out of a team",
  async ({ as, acme, teams, posts, memberWith }) => {
    const member = await memberWith(["read:post:team", "update:post:team"]);
    const orgId = acme.id;
    const seat = { orgId, id: teams.north.id, memberId: member.memberId };
    const list = async () => titlesOf((await as(member).post.list({ orgId })).items);
    const edit = (data: object) =>
      outcomeOf(as(member).post.update({ orgId, id: posts.northDraft.id, ...data }));
    expect([await list(), await edit({ title: "northDraft" })]).toEqual([[], "NOT_FOUND"]);

    await as("admin").team.addMember(seat);
    await as("admin").team.addMember(seat);
    expect([
      await list(),
      await edit({ body: "Edited" }),
      await edit({ teamId: teams.south.id }),
      await edit({ editorNotes: "" }),
    ]).toEqual([["northDraft"], "OK", "FORBIDDEN", "FORBIDDEN"]);
    expect((await as("viewer").team.list({ orgId })).items).toMatchObject([
      { name: "North", memberCount: 1 },
      { name: "South", memberCount: 0 },
    ]);

    await as("admin").team.removeMember(seat);
    expect(await list()).toEqual([]);
  },
);

scenario(
  "nobody hands out a team that they are not in, by a seat, a role or an edit of a role",
  async ({ as, acme, teams, memberWith }) => {
    const orgId = acme.id;
    const lead = await memberWith(["read:post:team", "update:team", "update:member", "update:role"]);
    const [reader, southerner] = [await memberWith(["read:post:team"]), await memberWith([])];
    await as("owner").team.addMember({ orgId, id: teams.north.id, memberId: lead.memberId });
    await as("owner").team.addMember({ orgId, id: teams.south.id, memberId: southerner.memberId });

    for (const attempt of [
      () => as(lead).team.addMember({ orgId, id: teams.south.id, memberId: lead.memberId }),
      () => as(lead).team.addMember({ orgId, id: teams.south.id, memberId: reader.memberId }),
      () => as(lead).member.setRoles({ orgId, id: southerner.memberId, roleIds: [reader.roleId] }),
      () => as(lead).role.update({ orgId, id: southerner.roleId, scopes: ["read:post:team"] }),
    ]) {
      await expect(attempt()).rejects.toMatchObject(refusal("FORBIDDEN", "in every team concerned"));
    }
    expect(
      await outcomeOf(as(lead).team.addMember({ orgId, id: teams.north.id, memberId: reader.memberId })),
    ).toBe("OK");
  },
);
