import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { mailTo, tokenSentTo } from "../support/mail";
import { outcomeOf, outcomesOf, refusal, scenario as base, type Who } from "../support/scenario";
import type { RoleKey } from "../support/world";

const newcomer = "new@example.test";
const details = { name: "New Person", password: "correct horse battery" };

const scenario = base.extend<{
  invite: (email: string, role?: RoleKey, by?: Who) => Promise<{ id: string; token: string }>;
}>({
  invite: ({ as, acme }, use) =>
    use(async (email, role = "author", by = "owner") => {
      const { id } = await as(by).invitation.create({ orgId: acme.id, email, roleIds: [acme.roles[role]] });
      return { id, token: await tokenSentTo(email) };
    }),
});

scenario("a newcomer goes from the mail into the organization in one call", async ({ as, acme, invite }) => {
  const { token } = await invite(newcomer);
  expect(await as("visitor").invitation.preview({ token })).toEqual({
    id: expect.any(String),
    name: null,
    email: newcomer,
    orgName: "Acme",
    invitedBy: "owner",
    roleNames: ["Author"],
    hasAccount: false,
  });
  expect(JSON.stringify(await as("owner").invitation.list({ orgId: acme.id }))).not.toContain(token);

  expect(await as("visitor").account.completeSignUp({ token, ...details })).toMatchObject({
    next: "/o/acme",
  });
  expect((await as("owner").member.list({ orgId: acme.id, search: "new@" })).items).toMatchObject([
    { email: newcomer, name: details.name, roleIds: [acme.roles.author] },
  ]);
  expect((await as("owner").invitation.list({ orgId: acme.id })).items).toEqual([]);
});

scenario(
  "it is for one address, and stays valid when another tries it",
  async ({ as, acme, people, invite }) => {
    const { token } = await invite(people.loner.email);
    await expect(as("outsider").invitation.accept({ token })).rejects.toMatchObject(
      refusal("FORBIDDEN", "another address"),
    );
    expect(await as("loner").invitation.accept({ token })).toEqual({
      orgId: acme.id,
      slug: "acme",
      name: "Acme",
    });
    expect((await as("loner").org.get({ orgId: acme.id })).roles).toMatchObject([{ key: "author" }]);
  },
);

scenario("it cannot set the password of an account that exists", async ({ as, people, invite }) => {
  const { token } = await invite(people.loner.email);
  await expect(as("visitor").account.completeSignUp({ token, ...details })).rejects.toMatchObject(
    refusal("CONFLICT", "Sign in"),
  );
  expect(await prisma().password.count()).toBe(0);
  expect(await outcomeOf(as("loner").invitation.accept({ token }))).toBe("OK");
});

scenario("it works once, also under a race", async ({ as, people, invite }) => {
  const { token } = await invite(people.loner.email);
  expect(await outcomesOf([1, 2, 3].map(() => as("loner").invitation.accept({ token })))).toEqual([
    "BAD_REQUEST",
    "BAD_REQUEST",
    "OK",
  ]);
  const other = await invite(newcomer);
  expect(
    await outcomesOf(
      [1, 2].map(() => as("visitor").account.completeSignUp({ token: other.token, ...details })),
    ),
  ).toEqual(["BAD_REQUEST", "OK"]);
});

scenario(
  "it expires, and sending it again gives a new link and ends the old one",
  async ({ as, acme, people, invite }) => {
    const { id, token } = await invite(people.loner.email);
    await prisma().invitation.updateMany({ data: { expiresAt: new Date(Date.now() - 1) } });
    expect(await outcomeOf(as("loner").invitation.accept({ token }))).toBe("BAD_REQUEST");
    expect((await as("owner").invitation.list({ orgId: acme.id })).items).toMatchObject([
      { id, expired: true },
    ]);

    await as("owner").invitation.resend({ orgId: acme.id, id });
    const fresh = await tokenSentTo(people.loner.email);
    expect(await outcomeOf(as("loner").invitation.accept({ token }))).toBe("BAD_REQUEST");
    expect(await outcomeOf(as("loner").invitation.accept({ token: fresh }))).toBe("OK");
  },
);

scenario("inviting an address twice at once leaves one invitation", async ({ as, acme }) => {
  const again = () =>
    as("owner").invitation.create({ orgId: acme.id, email: newcomer, roleIds: [acme.roles.viewer] });
  expect(await outcomesOf([again(), again()])).toEqual(["OK", "OK"]);
  expect(await prisma().invitation.count()).toBe(1);
});

scenario(
  "a revoked invitation does not work, and is not sent if it was still queued",
  async ({ as, acme, people, invite }) => {
    const { id, token } = await invite(people.loner.email);
    await as("admin").invitation.revoke({ orgId: acme.id, id });
    expect(await outcomeOf(as("loner").invitation.accept({ token }))).toBe("BAD_REQUEST");

    const queued = await as("owner").invitation.create({
      orgId: acme.id,
      email: newcomer,
      roleIds: [acme.roles.viewer],
    });
    await as("owner").invitation.revoke({ orgId: acme.id, id: queued.id });
    expect(await mailTo(newcomer)).toEqual([]);
  },
);

scenario(
  "a member cannot be invited, and a refused invitation queues no mail",
  async ({ as, acme, people }) => {
    const invite = as("owner").invitation.create({
      orgId: acme.id,
      email: "Viewer@example.test",
      roleIds: [acme.roles.admin],
    });
    await expect(invite).rejects.toMatchObject(refusal("CONFLICT", "already a member"));
    expect(await mailTo(people.viewer.email)).toEqual([]);
  },
);

scenario("an Admin cannot send again or replace an Owner's invitation", async ({ as, acme, invite }) => {
  const { id } = await invite(newcomer, "owner");
  expect(await outcomeOf(as("admin").invitation.resend({ orgId: acme.id, id }))).toBe("FORBIDDEN");
  expect(await outcomeOf(invite(newcomer, "viewer", "admin"))).toBe("FORBIDDEN");
});

scenario("it grants nothing once its maker has lost the right", async ({ as, acme, people, invite }) => {
  const { token } = await invite(newcomer, "viewer", "admin");
  await as("owner").member.setRoles({
    orgId: acme.id,
    id: people.admin.memberId,
    roleIds: [acme.roles.publisher],
  });
  await expect(as("visitor").account.completeSignUp({ token, ...details })).rejects.toMatchObject(
    refusal("BAD_REQUEST", "no longer"),
  );
  expect(await prisma().user.count({ where: { email: newcomer } })).toBe(0);
});

scenario("a sign-up token is not an invitation", async ({ as }) => {
  await as("visitor").account.requestSignUp({ email: newcomer });
  expect(await outcomeOf(as("loner").invitation.accept({ token: await tokenSentTo(newcomer) }))).toBe(
    "BAD_REQUEST",
  );
});
