import fc from "fast-check";
import { expect } from "vitest";
import { permissionOf } from "@/lib/access/roles";
import type { Scope } from "@/lib/scopes";
import { prisma } from "@/server/db/unrestricted";
import { beyond, readRights } from "./rights-model";
import { outcomeOf, scenario, type Scenario } from "./scenario";
import { makePerson, type Person } from "./world";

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

/** The scopes that are handed about, beside those that manage access. */
export interface Stakes {
  /** Held by the manager, and not by the lead. */
  wide: Scope;
  /** Held by the lead, to read and to write: variants bound to a team, where the catalogue has them. */
  narrow: [read: Scope, write: Scope];
  /** The lead has a monthly limit on it. */
  limited: Scope;
  others: Scope[];
}

/** Numbers stand for whichever person, role or team is at that place when the step runs. */
const stepsOver = ({ wide, narrow, limited, others }: Stakes) =>
  fc.record({
    kind: fc.nat(),
    actor: fc.nat(),
    target: fc.nat(),
    role: fc.nat(),
    other: fc.nat(),
    byKey: fc.integer({ min: 0, max: 4 }).map((draw) => draw === 0),
    scopes: fc.subarray([wide, ...narrow, limited, ...others, "delete:org", "update:member", "update:role"], {
      maxLength: 2,
    }),
    limit: fc.constantFrom(undefined, 2, 5, 9),
  });
type Step = ReturnType<typeof stepsOver> extends fc.Arbitrary<infer Value> ? Value : never;
const at = <Item>(list: Item[], index: number) => list[index % list.length]!;

async function setUp(
  { wide, narrow: [read, write], limited }: Stakes,
  { as, acme, people, teams, memberWith }: Pick<Scenario, "as" | "acme" | "people" | "teams" | "memberWith">,
) {
  const plainWrite = permissionOf(write) as Scope;
  const orgId = acme.id;
  const lead = await memberWith([...managing, read, write, limited], {
    inherits: [acme.roles.viewer],
    limits: { [limited]: 5 },
  });
  const manager = await memberWith([...managing, wide], { inherits: [acme.roles.author] });
  const plain = [
    await memberWith([]),
    await memberWith([plainWrite], {
      limits: { [plainWrite]: 2 },
      inherits: [(await memberWith([])).roleId],
    }),
    await memberWith([read]),
    await memberWith([limited], { limits: { [limited]: 2 } }),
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
    const capped = step.limit !== undefined && {
      scopes: [...step.scopes, step.role % 2 ? limited : write],
      limits: { [step.role % 2 ? limited : plainWrite]: step.limit },
    };
    const fields = {
      scopes: step.scopes,
      limits: {},
      ...capped,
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

/** Declares the test: random changes of access, each checked against a model of who holds what. */
export function testNoEscalation(stakes: Stakes) {
  scenario.for(seeds)(
    "nobody hands out more than they hold, and an Owner remains (seed %i, %i at a time)",
    async ([seed, width], { as, acme, people, teams, memberWith }) => {
      const { prepare, keys } = await setUp(stakes, { as, acme, people, teams, memberWith });
      const sequence = fc.sample(fc.array(stepsOver(stakes), { minLength: width, maxLength: width }), {
        seed,
        numRuns: 120 / width,
        unbiased: true,
      });
      const seen = new Set<string>();
      let before = await readRights(acme.id);

      for (const together of sequence) {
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
        before = after;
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
}
