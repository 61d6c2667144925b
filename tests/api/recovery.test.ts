import { describe, expect } from "vitest";
import { lockUser } from "@/server/auth/email-token";
import { prisma } from "@/server/db/unrestricted";
import { authPost, signIn } from "../support/http";
import { mailTo, tokenSentTo } from "../support/mail";
import { whileWaitingFor } from "../support/observe";
import { outcomeOf, outcomesOf, refusal, scenario as base } from "../support/scenario";
import { age, givePassword, password, signInBy } from "../support/sign-in";

const fresh = "a brand new password";
const email = "author@example.test";
const scenario = base.extend<{ link: (request: string, address?: string) => Promise<string> }>({
  link: [
    async ({ as, people }, use) => {
      await givePassword(people.author);
      await use((request, address = email) =>
        as("author")
          .account[request]({ email: address })
          .then(() => tokenSentTo(address)),
      );
    },
    { auto: true },
  ],
});

describe("a password", () => {
  scenario(
    "is reset once, which ends every session and every other link, and is announced",
    async ({ as, link }) => {
      const [token, other, signInLink] = [
        await link("requestPasswordReset"),
        await link("requestPasswordReset"),
        await link("requestSignInLink"),
      ];
      const move = await link("requestEmailChange", "thief@example.test");
      const reset = (token: string) => as("visitor").account.resetPassword({ token, password: fresh });
      expect(await outcomesOf([reset(token), reset(token), reset(other)])).toEqual([
        "BAD_REQUEST",
        "BAD_REQUEST",
        "OK",
      ]);
      expect([
        await outcomeOf(as("author").account.me()),
        await outcomeOf(as("visitor").account.confirmEmailChange({ token: move })),
      ]).toEqual(["UNAUTHORIZED", "BAD_REQUEST"]);
      expect([await signIn(email, password), await signInBy("link", { token: signInLink })]).toEqual([
        undefined,
        undefined,
      ]);
      expect(await signIn(email, fresh)).toBeDefined();
      expect((await mailTo(email))[0]?.subject).toBe("Your password was changed");
    },
  );

  scenario(
    "is changed only with the present one, which ends the other sessions and links",
    async ({ as, link }) => {
      const [elsewhere, token] = [(await signIn(email, password))!, await link("requestPasswordReset")];
      const change = (currentPassword?: string) =>
        outcomeOf(as("author").account.changePassword({ currentPassword, password: ` ${fresh} É` }));
      expect([await change(), await change("not the password"), await change(password)]).toEqual([
        "BAD_REQUEST",
        "FORBIDDEN",
        "OK",
      ]);
      expect([
        await outcomeOf(as("author").account.me()),
        await outcomeOf(as({ cookie: elsewhere }).account.me()),
      ]).toEqual(["OK", "UNAUTHORIZED"]);
      expect(await outcomeOf(as("visitor").account.resetPassword({ token, password }))).toBe("BAD_REQUEST");
      expect([
        await signIn(email, `${fresh} É`),
        await signIn(email, ` ${fresh} é`),
        await signIn(email, ` ${fresh} É`),
      ]).toEqual([undefined, undefined, expect.any(String)]);
    },
  );

  scenario("that is replaced while it is being checked starts no session", async ({ people: { author } }) => {
    const replace = (tx) =>
      lockUser(tx, author.id).then(() =>
        tx.password.update({ where: { userId: author.id }, data: { hash: "replaced" } }),
      );
    expect(await whileWaitingFor(replace, () => signIn(email, password))).toBeUndefined();
  });
});

describe("an emailed link", () => {
  scenario("signs in once, however often a scanner has opened it", async ({ as, link }) => {
    const token = await link("requestSignInLink");
    for (let scan = 0; scan < 3; scan++)
      await as("visitor").account.previewLink({ token, purpose: "signIn" });
    const cookies = (await Promise.all([1, 2, 3].map(() => signInBy("link", { token })))).filter(Boolean);
    expect(cookies).toHaveLength(1);
    expect((await as({ cookie: cookies[0]! }).account.me()).user.email).toBe(email);
  });

  scenario("works only for its own purpose, and only until it expires", async ({ as, link }) => {
    const visitor = as("visitor").account;
    const tokens = [
      await link("requestSignUp", "new@example.test"),
      await link("requestSignInLink"),
      await link("requestPasswordReset"),
      await link("requestEmailChange", "moved@example.test"),
    ];
    const uses = [
      (token: string) => visitor.completeSignUp({ token, name: "New", password }),
      (token: string) =>
        signInBy("link", { token }).then((cookie) => cookie ?? Promise.reject({ code: "BAD_REQUEST" })),
      (token: string) => visitor.resetPassword({ token, password }),
      (token: string) => visitor.confirmEmailChange({ token }),
    ];
    expect(
      await outcomesOf(
        tokens.flatMap((token, own) => uses.filter((_, index) => index !== own).map((use) => use(token))),
      ),
    ).toEqual(Array(12).fill("BAD_REQUEST"));
    expect(await prisma().mailRequest.count()).toBe(4);
    await prisma().mailRequest.updateMany({ data: { expiresAt: new Date(Date.now() - 1) } });
    expect(await outcomesOf(uses.map((use, index) => use(tokens[index]!)))).toEqual(
      Array(4).fill("BAD_REQUEST"),
    );
  });

  scenario.for(["requestPasswordReset", "requestSignInLink", "requestEmailChange"])(
    "%s answers the same whether or not the address has an account",
    async (request, { as, people }) => {
      const ask = (address: string) => as("author").account[request]({ email: address });
      expect(await ask(people.owner.email)).toEqual(await ask("nobody@example.test"));
      const withToken = async (address: string) =>
        (await mailTo(address)).some(({ text }) => text.includes("token="));
      expect([await withToken(people.owner.email), await withToken("nobody@example.test")]).toEqual(
        request === "requestEmailChange" ? [false, true] : [true, false],
      );
    },
  );

  scenario.for([
    "https://evil.example/x",
    "//evil.example",
    "/\\evil.example",
    "http://localhost:3000.evil.example/",
    "http://localhost:3000//evil.example",
  ])("signing in does not lead to %s", async (callbackUrl) => {
    const { headers } = await authPost("callback/credentials", { email, password, callbackUrl });
    expect(headers.get("location")).toBe("http://localhost:3000/home");
  });
});

scenario(
  "a new address is proved there, announced at the old one, and ends the old one's links",
  async ({ as, link }) => {
    const [reset, token] = [
      await link("requestPasswordReset"),
      await link("requestEmailChange", "moved@example.test"),
    ];
    expect((await as("author").account.me()).user.email).toBe(email);
    await as("visitor").account.confirmEmailChange({ token });
    await as("author").account.rename({ name: "Moved" });
    expect((await as("author").account.me()).user).toMatchObject({
      email: "moved@example.test",
      name: "Moved",
    });
    expect((await mailTo(email))[0]?.subject).toBe("Your address was changed");
    expect(await outcomeOf(as("visitor").account.resetPassword({ token: reset, password }))).toBe(
      "BAD_REQUEST",
    );
  },
);

scenario("sensitive changes need a recent sign-in", async ({ as, people }) => {
  await age(people.editor);
  const { account, secondFactor, wallet } = as("editor");
  for (const change of [
    () => account.requestEmailChange({ email: "new@example.test" }),
    () => account.changePassword({ password }),
    () => account.unlink({ id: "any" }),
    () => account.export(),
    () => account.delete({}),
    () => secondFactor.begin(),
    () => secondFactor.confirm({ code: "000000" }),
    () => secondFactor.turnOff(),
    () => secondFactor.renewRecoveryCodes(),
    () => wallet.link({ message: "", signature: "" }),
  ]) {
    await expect(change()).rejects.toMatchObject(refusal("FORBIDDEN", "Sign in again"));
  }
});

scenario("my data has what names me, and nothing secret", async ({ as }) => {
  const data = await as("author").account.export();
  expect(data).toMatchObject({
    user: { email },
    hasPassword: true,
    organizations: [{ name: "Acme", roles: ["Author"] }],
  });
  expect(JSON.stringify(data)).not.toMatch(/argon2|Hash/);
});

describe("deleting an account", () => {
  scenario("takes its password, ends its sessions, and is logged", async ({ as, acme }) => {
    const remove = (given?: string) => outcomeOf(as("author").account.delete({ password: given }));
    expect([
      await remove(),
      await remove("not the password"),
      await remove(password),
      await remove(password),
    ]).toEqual(["BAD_REQUEST", "FORBIDDEN", "OK", "UNAUTHORIZED"]);
    expect((await as("owner").audit.list({ orgId: acme.id })).items).toMatchObject([
      { action: "member.leave" },
    ]);
    expect((await mailTo(email))[0]?.subject).toBe("Your account was deleted");
  });

  scenario(
    "is refused for an organization's only Owner, by its name, also when two go at once",
    async ({ as, acme, people }) => {
      await expect(as("owner").account.delete({})).rejects.toMatchObject(
        refusal("CONFLICT", "only Owner of Acme"),
      );
      await as("owner").member.setRoles({
        orgId: acme.id,
        id: people.admin.memberId,
        roleIds: [acme.roles.owner],
      });
      expect(await outcomesOf([as("owner").account.delete({}), as("admin").account.delete({})])).toEqual([
        "CONFLICT",
        "OK",
      ]);
    },
  );
});
