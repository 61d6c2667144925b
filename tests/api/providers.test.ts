import { afterAll, describe, expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { authGet, site } from "../support/http";
import { mailTo, tokenSentTo } from "../support/mail";
import { startGithub, startOidc } from "../support/providers";
import { outcomeOf, outcomesOf, scenario as base } from "../support/scenario";
import { age, enrol, givePassword, useSettings, visitProvider } from "../support/sign-in";

const [oidc, github] = [await startOidc(site), await startGithub()];
afterAll(() => (oidc.close(), github.close()));

const scenario = base.extend<{ configured: void }>({
  configured: [({}, use) => (useSettings({ ...oidc.settings, ...github.settings }), use()), { auto: true }],
});
const offered = async () => Object.keys(await (await authGet("providers")).json());

base("a provider appears when its settings are present", async () => {
  expect(await offered()).toEqual(["credentials", "link"]);
  useSettings({
    ...oidc.settings,
    ...github.settings,
    AUTH_GOOGLE_ID: "app",
    AUTH_GOOGLE_SECRET: "secret",
    AUTH_ETHEREUM: "on",
  });
  expect(await offered()).toEqual(["credentials", "link", "ethereum", "github", "google", "oidc"]);
});

const becomes = {
  oidc: (id: number | undefined, email: string, verified = true) =>
    Object.assign(oidc.next, { sub: id && String(id), email, email_verified: verified }),
  github: (id: number | undefined, email: string, verified = true) =>
    Object.assign(github.next, {
      id,
      publicEmail: verified ? undefined : email,
      emails: [{ email, primary: true, verified }],
    }),
};

describe.each(["oidc", "github"] as const)("%s", (provider) => {
  const become = becomes[provider];

  scenario(
    "makes an account from a verified address, knows it again, and keeps an invitation's way back",
    async ({ as, acme }) => {
      await as("owner").invitation.create({
        orgId: acme.id,
        email: "new@example.test",
        roleIds: [acme.roles.viewer],
      });
      const token = await tokenSentTo("new@example.test");
      become(7, "New@Example.test");
      const { at, cookie } = await visitProvider(provider, { callbackUrl: `/join?token=${token}` });
      expect(at).toBe(`/join?token=${token}`);
      expect(await as({ cookie: cookie! }).invitation.accept({ token })).toMatchObject({ name: "Acme" });

      become(7, "changed@example.test", false);
      expect((await as({ cookie: (await visitProvider(provider)).cookie! }).account.me()).user.email).toBe(
        "new@example.test",
      );
    },
  );

  scenario("makes nothing of an unverified address, a known one, or denied consent", async ({ people }) => {
    const users = await prisma().user.count();
    for (const [who, at] of [
      [[1, "new@example.test", false], "/sign-in?next=%2Fo%2Facme&error=Unverified"],
      [[2, people.owner.email, false], "/sign-in?next=%2Fo%2Facme&error=Unverified"],
      [[3, people.owner.email, true], "/sign-in/not-linked?next=%2Fo%2Facme"],
      [[undefined, "new@example.test", true], "/sign-in?error=OAuthCallbackError"],
    ] as const) {
      become(...(who as [number, string, boolean]));
      expect(await visitProvider(provider, { callbackUrl: "/o/acme" })).toEqual({ at, cookie: undefined });
    }
    expect([await prisma().user.count(), await prisma().linkedAccount.count()]).toEqual([users, 0]);
  });

  scenario(
    "is linked after a recent sign-in, to one account only, and then owes the second factor",
    async ({ as, people }) => {
      become(9, "elsewhere@example.test");
      await age(people.viewer);
      expect((await visitProvider(provider, people.viewer)).at).toBe("/account?error=NotRecent");
      await visitProvider(provider, people.author);
      expect((await visitProvider(provider, people.editor)).at).toBe("/account?error=LinkedElsewhere");
      expect((await as({ cookie: (await visitProvider(provider)).cookie! }).account.me()).user.id).toBe(
        people.author.id,
      );

      await enrol(as, "author");
      expect(await outcomeOf(as({ cookie: (await visitProvider(provider)).cookie! }).account.me())).toBe(
        "UNAUTHORIZED",
      );
    },
  );
});

scenario(
  "GitHub's verified address is taken though the primary one is not verified, and one id at two providers is two people",
  async ({ as }) => {
    Object.assign(github.next, {
      id: 5,
      emails: [
        { email: "first@example.test", primary: true, verified: false },
        { email: "second@example.test", primary: false, verified: true },
      ],
    });
    becomes.oidc(5, "third@example.test");
    const emailBy = async (provider: string) =>
      (await as({ cookie: (await visitProvider(provider)).cookie! }).account.me()).user.email;
    expect([await emailBy("github"), await emailBy("oidc")]).toEqual([
      "second@example.test",
      "third@example.test",
    ]);
  },
);

scenario(
  "the last way in cannot be unlinked, also under a race, nor someone else's",
  async ({ as, people }) => {
    for (const provider of ["oidc", "github"] as const) {
      becomes[provider](4, "any@example.test");
      await visitProvider(provider, people.author);
    }
    const linked = async () => (await as("author").account.overview()).linked;
    expect(await outcomeOf(as("editor").account.unlink((await linked())[0]!))).toBe("NOT_FOUND");
    expect(await outcomesOf((await linked()).map(({ id }) => as("author").account.unlink({ id })))).toEqual([
      "CONFLICT",
      "OK",
    ]);
    await givePassword(people.author);
    expect(await outcomeOf(as("author").account.unlink((await linked())[0]!))).toBe("OK");
    expect(
      (await mailTo("author@example.test")).filter(({ subject }) => subject.includes("unlinked")),
    ).toHaveLength(2);
  },
);
