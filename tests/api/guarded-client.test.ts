import { expect } from "vitest";
import { outcomeOf, scenario } from "../support/scenario";

scenario("a model with no rules is refused, directly and through a relation", async ({ ctxOf }) => {
  const { db } = await ctxOf("owner");
  for (const model of ["session", "password", "organization", "roleScope"])
    expect(() => db[model]).toThrow(/has no access rules/);
  await expect(db.user.findMany({ include: { password: true } })).rejects.toThrow(
    /Password has no access rules/,
  );
  await expect(db.team.count({ where: { org: { name: "Acme" } } })).rejects.toThrow(
    /Organization has no access rules/,
  );
  expect([db["$extends"], db["_engine"], db.team["fields"]]).toEqual([undefined, undefined, undefined]);
  expect(() => db["$queryRawUnsafe"]).toThrow(/tagged template \$queryRaw/);
  await expect(db.team.findMany({ relationLoadStrategy: "query" })).rejects.toThrow(
    /does not take "relationLoadStrategy"/,
  );
});

scenario(
  "users are this organization's members, by name and address only",
  async ({ ctxOf, people, memberWith }) => {
    const users = await (await ctxOf("viewer")).db.user.findMany();
    expect(users).toHaveLength(7);
    expect(users).toContainEqual({ id: people.owner.id, name: "owner", email: people.owner.email });
    expect(await outcomeOf((await ctxOf(await memberWith(["read:team"]))).db.user.findMany())).toBe(
      "FORBIDDEN",
    );
  },
);

scenario("access itself is read-only here, even for an Owner", async ({ ctxOf }) => {
  const { db } = await ctxOf("owner");
  for (const model of ["membership", "membershipRole", "role", "team", "teamMember", "invitation", "user"]) {
    await expect(db[model].deleteMany()).rejects.toThrow(/read-only here/);
  }
});
