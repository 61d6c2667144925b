import { expect } from "vitest";
import { outcomeOf, refusal, scenario } from "../support/scenario";

scenario("a member is added to a team once, and taken out again", async ({ as, acme, people, teams }) => {
  const seat = { orgId: acme.id, id: teams.north.id, memberId: people.author.memberId };
  const counts = async () =>
    (await as("viewer").team.list({ orgId: acme.id })).items.map(({ memberCount }) => memberCount);
  await as("admin").team.addMember(seat);
  await as("admin").team.addMember(seat);
  expect(await counts()).toEqual([1, 0]);
  await as("admin").team.removeMember(seat);
  expect(await counts()).toEqual([0, 0]);
});

scenario(
  "an Admin cannot take an Owner out of a team, nor delete it from under them",
  async ({ as, acme, people, teams }) => {
    const seat = { orgId: acme.id, id: teams.south.id, memberId: people.owner.memberId };
    await as("owner").team.addMember(seat);
    expect([
      await outcomeOf(as("admin").team.removeMember(seat)),
      await outcomeOf(as("admin").team.delete(seat)),
    ]).toEqual(["FORBIDDEN", "FORBIDDEN"]);
  },
);

scenario("a team's name is its own within the organization", async ({ as, acme, teams }) => {
  const orgId = acme.id;
  await expect(as("admin").team.create({ orgId, name: "North" })).rejects.toMatchObject(
    refusal("CONFLICT", "Another team"),
  );
  await expect(as("admin").team.update({ orgId, id: teams.south.id, name: "North" })).rejects.toMatchObject(
    refusal("CONFLICT", "Another team"),
  );
  expect(await outcomeOf(as("admin").team.create({ orgId, name: teams.foreign.name }))).toBe("OK");
});
