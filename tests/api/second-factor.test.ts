import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { authGet, httpMutation, signIn } from "../support/http";
import { mailTo, tokenSentTo } from "../support/mail";
import { callByPath, procedures } from "../support/procedures";
import { outcomeOf, refusal, scenario } from "../support/scenario";
import { enrol, givePassword, password, sessionIn, signInBy, useSettings } from "../support/sign-in";

const email = "author@example.test";
const pass = async (code: string, cookie?: string) =>
  httpMutation("secondFactor.pass", { code }, { cookie: cookie ?? (await signIn(email, password))! });

scenario(
  "until it is passed a session can do nothing, and then it gets a new token",
  async ({ as, acme, people }) => {
    await givePassword(people.author);
    const earlier = (await signIn(email, password))!;
    const { code, secret, recoveryCodes } = await enrol(as, "author");
    expect(await outcomeOf(as({ cookie: earlier }).account.me())).toBe("UNAUTHORIZED");
    expect(JSON.stringify(await prisma().secondFactor.findMany())).not.toMatch(
      new RegExp(`${secret}|${recoveryCodes[0]!.replaceAll("-", "")}`),
    );

    const cookie = (await signIn(email, password))!;
    for (const { path } of procedures.filter(({ access }) => access !== "public"))
      expect(await outcomeOf(callByPath(as({ cookie }), path, { orgId: acme.id })), path).toBe(
        "UNAUTHORIZED",
      );
    expect(await (await authGet("session", cookie)).json()).toBeNull();

    const whole = sessionIn((await pass(code(1), cookie)).headers)!;
    expect([
      await outcomeOf(as({ cookie: whole }).account.me()),
      await outcomeOf(as({ cookie }).account.me()),
      (await pass(recoveryCodes[0]!, cookie)).status,
    ]).toEqual(["OK", "UNAUTHORIZED", 401]);
  },
);

scenario("no code is accepted twice, or out of its time", async ({ as, people }) => {
  await givePassword(people.author);
  const { code, recoveryCodes } = await enrol(as, "author");
  const statuses = async (...codes: string[]) =>
    (await Promise.all(codes.map((each) => pass(each)))).map(({ status }) => status).sort();
  expect(await statuses(code(0), code(-1), code(4), "wrong")).toEqual([400, 400, 400, 400]);
  expect(await statuses(code(1), code(1), code(1))).toEqual([200, 400, 400]);
  expect(await statuses(recoveryCodes[0]!, recoveryCodes[0]!.toLowerCase())).toEqual([200, 400]);
  const renewed = await as("author").secondFactor.renewRecoveryCodes();
  expect((await mailTo(email)).map(({ subject }) => subject)).toContain("You have new recovery codes");
  expect([await statuses(recoveryCodes[1]!), await statuses(renewed.recoveryCodes[0]!)]).toEqual([
    [400],
    [200],
  ]);
  expect(await outcomeOf(as("author").secondFactor.begin())).toBe("CONFLICT");
});

scenario("neither an emailed link nor a reset gets past it", async ({ as }) => {
  await enrol(as, "author");
  await as("visitor").account.requestSignInLink({ email });
  const byLink = (await signInBy("link", { token: await tokenSentTo(email) }))!;
  expect(await outcomeOf(as({ cookie: byLink }).account.me())).toBe("UNAUTHORIZED");
  await as("visitor").account.requestPasswordReset({ email });
  expect(
    sessionIn(
      (await httpMutation("account.resetPassword", { token: await tokenSentTo(email), password })).headers,
    ),
  ).toBeUndefined();
  expect(await outcomeOf(as({ cookie: (await signIn(email, password))! }).account.me())).toBe("UNAUTHORIZED");
});

scenario(
  "guesses are limited, and a recovery code still works then, and under a new AUTH_SECRET",
  async ({ as, people }) => {
    await givePassword(people.author);
    const { code, recoveryCodes } = await enrol(as, "author");
    useSettings({ RATE_LIMITS: "on", AUTH_SECRET: "another-secret-of-more-than-32-characters" });
    const cookie = (await signIn(email, password))!;
    const statuses: number[] = [];
    for (let guess = 0; guess < 11; guess++) statuses.push((await pass(code(1), cookie)).status);
    expect(statuses).toEqual([...Array(10).fill(400), 429]);
    expect((await pass(recoveryCodes[0]!, cookie)).status).toBe(200);
  },
);

scenario(
  "an organization that requires it bars members and keys without one, until they have it",
  async ({ as, acme }) => {
    const orgId = acme.id;
    const { secret: key } = await as("admin").apiKey.create({ orgId, name: "Key", scopes: ["read:member"] });
    const require = () => as("owner").org.update({ orgId, requireSecondFactor: true });
    await expect(require()).rejects.toMatchObject(refusal("CONFLICT", "your own second factor"));
    await enrol(as, "owner");
    await require();

    const tryAll = async () => [
      await outcomeOf(as("admin").org.get({ orgId })),
      await outcomeOf(as({ key }).member.list({ orgId })),
      (await as("admin").account.me()).memberships[0]!.scopes.length > 0,
    ];
    expect(await tryAll()).toEqual(["FORBIDDEN", "FORBIDDEN", false]);
    await enrol(as, "admin");
    expect(await tryAll()).toEqual(["OK", "OK", true]);
    await as("admin").secondFactor.turnOff();
    expect(await tryAll()).toEqual(["FORBIDDEN", "FORBIDDEN", false]);

    expect(await outcomeOf(as({ key }).org.leave({ orgId }))).toBe("FORBIDDEN");
    await as("admin").org.leave({ orgId });
    expect((await as("admin").account.me()).memberships).toEqual([]);
  },
);
