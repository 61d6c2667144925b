import { describe, expect, vi } from "vitest";
import { seedDemo } from "@/prisma/seed";
import { demoDomain, demoPassword, listDemoAccounts } from "@/server/auth/demo";
import { prisma } from "@/server/db/unrestricted";
import { deleteExpired } from "@/server/jobs/delete-expired";
import { authPost, cookiesOf, httpMutation, signIn } from "../support/http";
import { mailTo, tokenSentTo } from "../support/mail";
import { outcomeOf, outcomesOf, refusal, scenario, type Scenario } from "../support/scenario";
import { emptyDatabase } from "../support/world";

const email = "new@example.test";
const details = { name: "New Person", password: "correct horse battery" };

async function askForLink(as: Scenario["as"], returnTo?: string) {
  await as("visitor").account.requestSignUp({ email: "  New@Example.TEST ", returnTo });
  return tokenSentTo(email);
}

describe("signing up", () => {
  scenario("makes no account until the mailed link is used, and then signs in", async ({ as }) => {
    const token = await askForLink(as);
    expect(await as("visitor").account.previewLink({ token, purpose: "signUp" })).toMatchObject({ email });
    expect(await prisma().user.count({ where: { email } })).toBe(0);

    const { status, headers } = await httpMutation("account.completeSignUp", { token, ...details });
    expect(status).toBe(200);
    expect(headers.get("set-cookie")).toMatch(/HttpOnly; SameSite=Lax/);
    expect(await as({ cookie: cookiesOf(headers)[0]! }).account.me()).toMatchObject({
      user: { email, name: details.name },
      memberships: [],
    });
  });

  scenario("keeps no raw token or password", async ({ as }) => {
    await as("visitor").account.requestSignUp({ email });
    const { id } = await prisma().mailRequest.findFirstOrThrow();
    expect(await prisma().$queryRaw`SELECT payload FROM graphile_worker._private_jobs`).toEqual([
      { payload: { id } },
    ]);
    const token = await tokenSentTo(email);
    expect(JSON.stringify(await prisma().emailToken.findMany())).not.toContain(token);

    await as("visitor").account.completeSignUp({ token, ...details });
    expect((await prisma().password.findFirstOrThrow()).hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
    const cookie = (await signIn(email, details.password))!;
    expect(JSON.stringify(await prisma().session.findMany())).not.toContain(cookie.split("=")[1]);
  });

  scenario("answers the same for a known address, whose mail has no token", async ({ as, people }) => {
    const ask = (address: string) => as("visitor").account.requestSignUp({ email: address });
    expect(await ask(people.owner.email)).toEqual(await ask(email));
    const [mail] = await mailTo(people.owner.email);
    expect(mail?.subject).toMatch(/already have/);
    expect(mail?.text).not.toContain("token=");
  });

  scenario("uses a link once, also under a race, and ends the address's other links", async ({ as }) => {
    const [first, second] = [await askForLink(as), await askForLink(as)];
    const use = (token: string) => as("visitor").account.completeSignUp({ token, ...details });
    expect(await outcomesOf([use(first), use(first), use(first)])).toEqual([
      "BAD_REQUEST",
      "BAD_REQUEST",
      "OK",
    ]);
    expect(await outcomeOf(use(second))).toBe("BAD_REQUEST");
  });

  scenario("refuses an unknown or expired link", async ({ as }) => {
    const token = await askForLink(as);
    await prisma().mailRequest.updateMany({ data: { expiresAt: new Date(0) } });
    for (const bad of [token, "unknown"]) {
      await expect(as("visitor").account.completeSignUp({ token: bad, ...details })).rejects.toMatchObject(
        refusal("BAD_REQUEST", "expired"),
      );
    }
    await deleteExpired();
    expect(await prisma().emailToken.count()).toBe(0);
    expect(await prisma().session.count()).toBeGreaterThan(0);
  });

  scenario("keeps the link alive through a password that is too short or too long", async ({ as }) => {
    const token = await askForLink(as);
    const use = (length: number) =>
      outcomeOf(as("visitor").account.completeSignUp({ token, name: "New", password: "x".repeat(length) }));
    expect([await use(9), await use(257), await use(10)]).toEqual(["BAD_REQUEST", "BAD_REQUEST", "OK"]);
  });

  scenario.for([
    ["/o/acme/members?search=x", "/o/acme/members?search=x"],
    ["//evil.example", "/home"],
  ])("leads on from %s to %s", async ([wanted, next], { as }) => {
    expect(
      await as("visitor").account.completeSignUp({ token: await askForLink(as, wanted), ...details }),
    ).toMatchObject({ next });
  });
});

describe("signing in", () => {
  const withAccount = scenario.extend<{ account: void }>({
    account: [
      async ({ as }, use) =>
        use(void (await as("visitor").account.completeSignUp({ token: await askForLink(as), ...details }))),
      { auto: true },
    ],
  });

  withAccount(
    "takes the address in any case, and signing out ends the session on the server",
    async ({ as }) => {
      const cookie = (await signIn(" NEW@example.test", details.password))!;
      expect(cookie).toMatch(/=[\w-]{43}$/);
      expect((await as({ cookie }).account.me()).user.email).toBe(email);
      await authPost("signout", {}, cookie);
      expect(await outcomeOf(as({ cookie }).account.me())).toBe("UNAUTHORIZED");
    },
  );

  withAccount("refuses a wrong password and an unknown address alike", async () => {
    const attempts = [
      { email, password: "not the password" },
      { email, password: "" },
      { email: "nobody@example.test", password: "decoy" },
      { email: "a\0@example.test", password: details.password },
    ];
    for (const attempt of attempts) {
      const { headers } = await authPost("callback/credentials", attempt);
      expect(headers.get("location")).toBe(
        "http://localhost:3000/sign-in?error=CredentialsSignin&code=credentials",
      );
      expect(cookiesOf(headers).join()).not.toContain("session-token");
    }
  });

  withAccount("refuses a form without its CSRF token, and one that is too large", async () => {
    const { headers } = await authPost("callback/credentials", { email, ...details, csrfToken: "forged" });
    expect(cookiesOf(headers).join()).not.toContain("session-token");
    expect((await authPost("callback/credentials", { email, password: "x".repeat(2e6) })).status).toBe(413);
  });

  withAccount("ends the session that the browser held before", async ({ as, people }) => {
    await signIn(email, details.password, people.viewer.cookie);
    expect(await outcomeOf(as("viewer").account.me())).toBe("UNAUTHORIZED");
  });
});

describe("the demo", () => {
  scenario(
    "has an account for each role and one in both organizations, which work only in development",
    async () => {
      await emptyDatabase();
      await Promise.all([seedDemo(), seedDemo()]);
      expect(await listDemoAccounts()).toEqual([]);
      expect(await signIn(`owner@${demoDomain}`, demoPassword)).toBeUndefined();

      vi.stubEnv("NODE_ENV", "development");
      expect((await listDemoAccounts()).map(({ summary }) => summary)).toEqual([
        ...["Owner", "Admin", "Publisher", "Editor", "Author", "Viewer"].map((role) => `${role} of Acme`),
        "Viewer of Acme, Owner of Globex",
      ]);
      expect(await signIn(`owner@${demoDomain}`, demoPassword)).toBeDefined();
    },
  );

  scenario("stays out of a database that has data", async () => {
    await seedDemo();
    expect(await prisma().user.count({ where: { email: { endsWith: demoDomain } } })).toBe(0);
  });
});
