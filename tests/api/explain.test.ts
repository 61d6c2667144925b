import { expect } from "vitest";
import { logsDuring } from "../support/observe";
import { outcomeOf, scenario } from "../support/scenario";

// prettier-ignore
scenario.for([
  ["viewer", "read:team", true, ["The role Viewer grants See teams (read:team)."]],
  ["author", "read:team", true, ["The role Author inherits Viewer, which grants See teams (read:team)."]],
  ["viewer", "delete:team", false, ["No role grants Delete teams (delete:team) or a part of it."]],
] as const)("%s, %s", async ([who, scope, allowed, reasons], { as, acme, people }) => {
  expect(await as("admin").access.explain({ orgId: acme.id, memberId: people[who].memberId, scope })).toEqual({ allowed, reasons });
});

scenario("the explanation says what a real call then does", async ({ as, acme, people, teams }) => {
  const orgId = acme.id;
  for (const who of ["viewer", "publisher", "admin"] as const) {
    const { allowed } = await as("owner").access.explain({
      orgId,
      memberId: people[who].memberId,
      scope: "update:team",
      recordId: teams.north.id,
    });
    expect((await outcomeOf(as(who).team.update({ orgId, id: teams.north.id, name: who }))) === "OK").toBe(
      allowed,
    );
  }
});

scenario(
  "nobody can ask about another organization's record, or one of a scope that has none",
  async ({ as, acme, people, teams }) => {
    const ask = (recordId: string, scope = "read:team") =>
      outcomeOf(
        as("admin").access.explain({ orgId: acme.id, memberId: people.author.memberId, scope, recordId }),
      );
    expect([await ask(teams.north.id), await ask(teams.foreign.id), await ask("x", "update:org")]).toEqual([
      "OK",
      "NOT_FOUND",
      "BAD_REQUEST",
    ]);
  },
);

scenario("a refusal is logged with who was refused, and why", async ({ as, acme, people, teams }) => {
  const logs = await logsDuring(() =>
    outcomeOf(as("viewer").team.delete({ orgId: acme.id, id: teams.north.id })),
  );
  expect(logs).toMatchObject([
    {
      msg: "refused",
      procedure: "team.delete",
      orgId: acme.id,
      userId: people.viewer.id,
      reason: expect.stringContaining("Delete teams (delete:team)"),
    },
  ]);
});
