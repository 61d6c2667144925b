import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { callByPath, procedures } from "../support/procedures";
import { outcomeOf, refusal, scenario } from "../support/scenario";
import { addMember } from "@/server/features/member/changes";
import { appRouter } from "@/server/router";
import { snapshot } from "../support/world";

const takesId = (path: string) =>
  appRouter._def.procedures[path]._def.inputs.some((parser) => "id" in parser.shape);

scenario(
  "another organization's record beside my own orgId is 404 and changes nothing",
  async ({ as, acme, globex, people, teams, posts }) => {
    // The owner owns Globex too, so only the orgId in the input keeps the two apart.
    await addMember(prisma(), globex.id, people.owner.id, [globex.roles.owner]);
    const abroad = { orgId: globex.id };
    const records = {
      post: posts.foreign.id,
      member: people.outsider.memberId,
      team: teams.foreign.id,
      apiKey: (await as("outsider").apiKey.create({ ...abroad, name: "Theirs", scopes: ["read:role"] })).id,
      joinLink: (
        await as("outsider").joinLink.create({
          ...abroad,
          roleId: globex.roles.viewer,
          maxUses: 1,
          expiresAt: "2999-01-01",
        })
      ).id,
      joinDomain: (
        await as("outsider").joinDomain.create({
          ...abroad,
          roleId: globex.roles.viewer,
          domain: "example.test",
        })
      ).id,
      role: (await as("outsider").role.create({ ...abroad, name: "Theirs", scopes: [] })).id,
      invitation: (
        await as("outsider").invitation.create({
          ...abroad,
          email: "new@example.test",
          roleIds: [globex.roles.viewer],
        })
      ).id,
    };
    const rest = {
      "post.update": { title: "Taken" },
      "post.move": { teamId: teams.north.id },
      "member.setRoles": { roleIds: [acme.roles.viewer] },
      "team.update": { name: "Taken" },
      "team.addMember": { memberId: people.author.memberId },
      "team.removeMember": { memberId: people.author.memberId },
    };
    const paths = procedures
      .filter(({ access, path }) => access === "org" && takesId(path))
      .map(({ path }) => path);
    const before = await snapshot();

    const outcomes = {};
    for (const path of paths) {
      outcomes[path] = await outcomeOf(
        callByPath(as("owner"), path, { orgId: acme.id, id: records[path.split(".")[0]!], ...rest[path] }),
      );
    }
    expect(paths.length).toBeGreaterThan(15);
    expect(outcomes).toEqual(Object.fromEntries(paths.map((path) => [path, "NOT_FOUND"])));
    expect(await snapshot()).toEqual(before);
  },
);

scenario(
  "nor can another organization's role, team or member be referred to",
  async ({ as, acme, globex, people, teams, posts }) => {
    const owner = as("owner");
    const orgId = acme.id;
    const before = await snapshot();
    for (const call of [
      () => owner.member.setRoles({ orgId, id: people.viewer.memberId, roleIds: [globex.roles.owner] }),
      () => owner.invitation.create({ orgId, email: "new@example.test", roleIds: [globex.roles.viewer] }),
      () => owner.role.create({ orgId, name: "Heir", scopes: [], inherits: [globex.roles.viewer] }),
      () => owner.team.addMember({ orgId, id: teams.north.id, memberId: people.outsider.memberId }),
      () => owner.post.create({ orgId, title: "New", body: "", teamId: teams.foreign.id }),
      () => owner.post.move({ orgId, id: posts.ownDraft.id, teamId: teams.foreign.id }),
      () => owner.access.explain({ orgId, memberId: people.outsider.memberId, scope: "read:post" }),
      () =>
        owner.access.explain({
          orgId,
          memberId: people.viewer.memberId,
          scope: "read:post",
          recordId: posts.foreign.id,
        }),
    ]) {
      await expect(call()).rejects.toMatchObject(refusal("NOT_FOUND"));
    }
    for (const stranger of [{ authorId: people.outsider.id }, { coauthorIds: [people.outsider.id] }]) {
      await expect(owner.post.update({ orgId, id: posts.ownDraft.id, ...stranger })).rejects.toMatchObject(
        refusal("BAD_REQUEST", "members of this"),
      );
    }
    expect(await snapshot()).toEqual(before);
  },
);
