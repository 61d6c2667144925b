import fc from "fast-check";
import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { beyond, readRights } from "../support/rights-model";
import { outcomeOf, scenario, type Scenario } from "../support/scenario";
import { makePerson, type Person } from "../support/world";

const managing = [
  "update:member",
  "delete:member",
  "create:role",
  "update:role",
  "delete:role",
  "update:team",
  "create:invitation",
  "create:api-key",
] as const;
const pool = [
  "read:post",
  "read:post:team",
  "read:post:own",
  "update:post:team",
  "create:post",
  "delete:post",
  "delete:org",
  "update:member",
  "update:role",
];

/** Numbers stand for whichever person, role or team is at that place when the step runs. */
const steps = fc.record({
  kind: fc.nat(),
  actor: fc.nat(),
  target: fc.nat(),
  role: fc.nat(),
  other: fc.nat(),
  byKey: fc.integer({ min: 0, max: 4 }).map((draw) => draw === 0),
  scopes: fc.subarray(pool, { maxLength: 2 }),
  limit: fc.constantFrom(undefined, 2, 5, 9),
});
type Step = typeof steps extends fc.Arbitrary<infer Value> ? Value : never;
const at = <Item>(list: Item[], index: number) => list[index % list.length]!;

async function setUp({
  as,
  acme,
  people,
  teams,
  memberWith,
}: Pick<Scenario, "as" | "acme" | "people" | "teams" | "memberWith">) {
  const orgId = acme.id;
  const lead = await memberWith([...managing, "read:post:team", "update:post:team", "create:post"], {
    inherits: [acme.roles.viewer],
    limits: { "create:post": 5 },
  });
  const manager = await memberWith([...managing, "read:post"], { inherits: [acme.roles.author] });
  const plain = [
    await memberWith([]),
    await memberWith(["update:post"], {
      limits: { "update:post": 2 },
      inherits: [(await memberWith([])).roleId],
    }),
    await memberWith(["read:post:team"]),
    await memberWith(["create:post"], { limits: { "create:post": 2 } }),
  ];
  await as("owner").team.addMember({ orgId, id: teams.north.id, memberId: lead.memberId });
  await as("owner").team.addMember({ orgId, id: teams.south.id, memberId: plain[0]!.memberId });
  await as("owner").member.setRoles({ orgId, id: people.publisher.memberId, roleIds: [acme.roles.owner] });
  const strangers = await Promise.all([1, 2, 3, 4].map((number) => makePerson(`stranger${number}`)));
  const everyone: Person[] = [
    lead,
    manager,
    people.admin,
    people.owner,
    people.publisher,
    people.viewer,
    people.author,
    ...plain,
    ...strangers,
  ];
  const tokens = new Map<string, string>();
  const keys = new Map<string, string>();
  let made = 0;

  /** The call to make, and the person on whose authority it acts: for a way in, its maker. */
  async function prepare(step: Step) {
    const [roles, members, invitations, links, domains] = await Promise.all([
      prisma().role.findMany({ where: { orgId }, orderBy: { id: "asc" } }),
      prisma().membership.findMany({ where: { orgId }, orderBy: { id: "asc" } }),
      prisma().invitation.findMany({ orderBy: { id: "asc" } }),
      prisma().joinLink.findMany({ orderBy: { id: "asc" } }),
      prisma().joinDomain.findMany(),
    ]);
    const actor = at(
      [
        lead,
        lead,
        lead,
        manager,
        manager,
        people.admin,
        people.owner,
        people.publisher,
        at(everyone, step.other),
      ],
      step.actor,
    );
    const api = as(step.byKey && keys.has(actor.id) ? { key: keys.get(actor.id)! } : actor);
    const [role, custom] = [
      at(roles, step.role),
      at(
        roles.filter(({ builtIn }) => !builtIn),
        step.other,
      ) ?? roles[0],
    ];
    const member = at(members, step.target);
    const stranger =
      at(
        everyone.filter(({ id }) => !members.some(({ userId }) => userId === id)),
        step.target,
      ) ?? actor;
    const [target, seat] = [
      { orgId, id: member.id },
      { orgId, id: at([teams.north, teams.south], step.role).id, memberId: member.id },
    ];
    const limited = step.limit !== undefined && {
      scopes: [...step.scopes, step.role % 2 ? "create:post" : "update:post:team"],
      limits: { [step.role % 2 ? "create:post" : "update:post"]: step.limit },
    };
    const fields = {
      scopes: step.scopes,
      limits: {},
      ...limited,
      inherits: step.target % 3 ? [] : [role.id],
    };
    const [invitation, link, domain] = [at(invitations, step.other), at(links, step.other), domains[0]];

    const calls: Record<string, [call: () => Promise<unknown>, makerId?: string]> = {
      setRoles: [
        () => api.member.setRoles({ ...target, roleIds: [role.id, custom.id].slice(step.actor % 2) }),
      ],
      suspend: [() => api.member.suspend(target)],
      restore: [
        () =>
          api.member.restore({ orgId, id: (members.find(({ suspendedAt }) => suspendedAt) ?? member).id }),
      ],
      remove: [() => api.member.remove(target)],
      ownership: [() => (step.role % 2 ? api.member.transferOwnership(target) : api.org.leave({ orgId }))],
      createRole: [() => api.role.create({ orgId, name: `Made ${++made}`, ...fields })],
      updateRole: [
        () =>
          api.role.update({
            orgId,
            id: custom.id,
            ...fields,
            ...(step.actor % 2 && { scopes: [...managing, ...fields.scopes] }),
          }),
      ],
      deleteRole: [() => api.role.delete({ orgId, id: custom.id, replacementId: role.id })],
      addToTeam: [() => api.team.addMember(seat)],
      takeFromTeam: [() => api.team.removeMember(seat)],
      invite: [() => api.invitation.create({ orgId, email: stranger.email, roleIds: [role.id] })],
      import: [
        () =>
          api.invitation.import({
            orgId,
            fileBase64: btoa(`Email,Role\n${stranger.email},${role.name}`),
            roleIds: [],
          }),
      ],
      link: [
        () =>
          api.joinLink
            .create({ orgId, roleId: role.id, maxUses: 2, expiresAt: "2999-01-01" })
            .then(({ id, url }) => tokens.set(id, url.split("=")[1]!)),
      ],
      domain: [() => api.joinDomain.create({ orgId, roleId: role.id, domain: "example.test" })],
      key: [
        () =>
          api.apiKey
            .create({ orgId, name: "Key", scopes: [...managing, ...step.scopes] })
            .then(({ secret }) => keys.set(actor.id, secret)),
      ],
      accept: [
        () =>
          as(everyone.find(({ email }) => email === invitation?.email) ?? stranger).invitation.accept({
            id: invitation?.id ?? "none",
          }),
        invitation?.invitedById,
      ],
      useLink: [() => as(stranger).joinLink.accept({ token: tokens.get(link?.id) ?? "none" }), link?.makerId],
      useDomain: [() => as(stranger).joinDomain.accept({ id: domain?.id ?? "none" }), domain?.makerId],
    };
    const [kind, [call, makerId]] = at(
      [
        ...Object.entries(calls),
        ...Object.entries(calls).filter(([name]) => /setRoles|updateRole|addToTeam/.test(name)),
      ],
      step.kind,
    );
    return { kind, call, authority: members.find(({ id }) => id === makerId)?.userId ?? actor.id };
  }
  return { prepare, keys };
}

const seeds = Array.from(
  { length: Number(process.env.ESCALATION_RUNS ?? 10) },
  (_, index) => [index + 1, index % 2 ? 4 : 1] as const,
);

scenario.for(seeds)(
  "nobody hands out more than they hold, and an Owner remains (seed %i, %i at a time)",
  async ([seed, width], { as, acme, people, teams, memberWith }) => {
    const { prepare, keys } = await setUp({ as, acme, people, teams, memberWith });
    const sequence = fc.sample(fc.array(steps, { minLength: width, maxLength: width }), {
      seed,
      numRuns: 120 / width,
      unbiased: true,
    });
    const seen = new Set<string>();

    for (const together of sequence) {
      const before = await readRights(acme.id);
      const calls = await Promise.all(together.map(prepare));
      const outcomes = await Promise.all(calls.map(({ call }) => outcomeOf(call())));
      const story = calls.map(({ kind }, index) => `${kind}: ${outcomes[index]}`).join(", ");
      expect(story).not.toContain("INTERNAL_SERVER_ERROR");
      for (const outcome of outcomes) seen.add(outcome);

      // In a race one actor may pass on what another has just given them, but together they can make nothing new.
      const givers = calls
        .filter((_, index) => outcomes[index] === "OK")
        .map(({ authority }) => before.get(authority));
      const after = await readRights(acme.id);
      for (const [userId, rights] of after)
        expect(beyond(rights, before.get(userId), ...givers), story).toEqual([]);
      for (const [userId, rights] of before)
        expect(
          beyond(rights, after.get(userId), ...givers).filter(
            (right) => after.get(userId)?.get(right) === undefined,
          ),
          story,
        ).toEqual([]);
      expect(
        [...after.values()].some((rights) => rights.has("owner")),
        story,
      ).toBe(true);
    }

    const final = await readRights(acme.id);
    for (const [userId, key] of keys) {
      const scopes = await as({ key })
        .org.get({ orgId: acme.id })
        .then(
          (org) => org.scopes,
          () => [],
        );
      expect(scopes.filter((scope) => !final.get(userId)?.has(scope))).toEqual([]);
    }
    expect([...seen]).toEqual(expect.arrayContaining(["OK", "FORBIDDEN"]));
  },
);
