import { expect } from "vitest";
import { refusal, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

scenario(
  "a post cannot refer to another organization's team or people",
  async ({ as, acme, people, teams, posts }) => {
    const owner = as("owner");
    const orgId = acme.id;
    const before = await snapshot();
    for (const call of [
      () => owner.post.create({ orgId, title: "New", body: "", teamId: teams.foreign.id }),
      () => owner.post.move({ orgId, id: posts.ownDraft.id, teamId: teams.foreign.id }),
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
