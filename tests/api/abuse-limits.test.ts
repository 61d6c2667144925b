import { NextRequest } from "next/server";
import { expect } from "vitest";
import { POST } from "@/app/api/auth/[...nextauth]/route";
import { clientAddress } from "@/server/auth/client-address";
import { prisma } from "@/server/db/unrestricted";
import { authGet, cookiesOf, httpMutation, site } from "../support/http";
import { tokenSentTo } from "../support/mail";
import { scenario as base } from "../support/scenario";
import { givePassword, password, sessionIn, signInBy, useSettings } from "../support/sign-in";

// What the launcher does in a real server.
globalThis[Symbol.for("scopekit.peerHeader")] = "x-peer";
const from = (client: number) => ({ "x-peer": `192.0.2.${client}` });
const email = "author@example.test";

const scenario = base.extend<{ limited: void }>({
  limited: [({}, use) => (useSettings({ RATE_LIMITS: "on" }), use()), { auto: true }],
});

async function attempt(client: number, fields: object, asJson = false) {
  const csrf = await authGet("csrf");
  const all = { ...(await csrf.json()), email, password: "not the password", ...fields };
  const headers = {
    ...from(client),
    cookie: cookiesOf(csrf.headers).join("; "),
    ...(asJson && { "content-type": "application/json" }),
  };
  return POST(
    new NextRequest(`${site}/api/auth/callback/credentials`, {
      method: "POST",
      headers,
      body: asJson ? JSON.stringify(all) : new URLSearchParams(all),
    }),
  );
}

const refusedOf = async (answers: Promise<{ status: number }>[]) =>
  (await Promise.all(answers)).filter(({ status }) => status === 429).length;
const times = <Item>(length: number, make: (index: number) => Item) =>
  Array.from({ length }, (_, index) => make(index));

scenario.for([email, "nobody@example.test"])(
  "a client gets ten guesses at %s, however it spells them, and the owner is not affected",
  async (address, { people }) => {
    await givePassword(people.author);
    expect(
      await refusedOf(
        times(14, (index) =>
          attempt(1, { email: index % 2 ? address.toUpperCase() : ` ${address}` }, index % 3 === 0),
        ),
      ),
    ).toBe(4);
    const refused = await attempt(1, { email: address, password });
    expect([refused.status, Number(refused.headers.get("retry-after")) > 800]).toEqual([429, true]);
    for (let turn = 0; turn < 12; turn++)
      expect(sessionIn((await attempt(2, { password })).headers)).toBeDefined();
  },
);

scenario(
  "many clients together get fifty, after which the owner still has a link, and the lock ends",
  async ({ as, people }) => {
    await givePassword(people.author);
    expect(await refusedOf(times(52, (index) => attempt(index, {})))).toBe(2);
    expect((await attempt(99, { password })).status).toBe(429);
    await as("visitor").account.requestSignInLink({ email });
    expect(await signInBy("link", { token: await tokenSentTo(email) })).toBeDefined();
    await prisma().rateLimit.updateMany({ data: { expire: Date.now() - 1 } });
    expect(sessionIn((await attempt(99, { password })).headers)).toBeDefined();
    expect(JSON.stringify((await prisma().rateLimit.findMany()).map(({ key }) => key))).not.toMatch(
      /example|192\.0/,
    );
  },
);

scenario.for(["requestSignUp", "requestPasswordReset", "requestSignInLink"])(
  "%s is limited by address and by client",
  async (name) => {
    const ask = (client: number, address: string) =>
      httpMutation(`account.${name}`, { email: address }, from(client));
    expect(await refusedOf(times(7, (index) => ask(index, email)))).toBe(2);
    expect(Number((await ask(50, email)).headers.get("retry-after"))).toBeGreaterThan(500);
    expect(await refusedOf(times(33, (index) => ask(60, `p${index}@example.test`)))).toBe(3);
  },
);

scenario("so are tokens, invitations and imports", async ({ acme, people }) => {
  const call = (path: string, input: object) =>
    httpMutation(
      path,
      { orgId: acme.id, roleIds: [acme.roles.viewer], ...input },
      { cookie: people.admin.cookie, ...from(1) },
    );
  expect(await refusedOf(times(62, () => call("account.resetPassword", { token: "guess", password })))).toBe(
    2,
  );
  expect(await refusedOf(times(11, () => call("invitation.create", { email: "new@example.test" })))).toBe(1);
  expect(
    await refusedOf(times(11, () => call("invitation.import", { fileBase64: btoa("a@example.test") }))),
  ).toBe(1);
});

base.for([
  [0, "203.0.113.9", "192.0.2.1"],
  [1, "203.0.113.9, 198.51.100.7", "198.51.100.7"],
  [2, "203.0.113.9, 198.51.100.7:4711, 10.0.0.1", "198.51.100.7"],
  [1, "::ffff:198.51.100.7", "198.51.100.7"],
  [1, "[2001:db8:1:2:3:4:5:6]:443", "8193:3512:1:2"],
  [1, "nonsense", "unknown"],
  [1, undefined, "192.0.2.1"],
] as const)(
  "with TRUST_PROXY=%i and X-Forwarded-For %s, the client is %s",
  ([TRUST_PROXY, forwarded, expected]) => {
    useSettings({ TRUST_PROXY });
    expect(
      clientAddress(new Headers({ ...from(1), ...(forwarded && { "x-forwarded-for": forwarded }) })),
    ).toBe(expected);
  },
);

scenario(
  "whoever resets a password can use it at once, and another guesser stays refused",
  async ({ as, people }) => {
    await givePassword(people.author);
    expect(await refusedOf(times(51, (index) => attempt(index % 5, {})))).toBe(1);
    await as("visitor").account.requestPasswordReset({ email });
    await httpMutation("account.resetPassword", { token: await tokenSentTo(email), password }, from(1));
    expect(sessionIn((await attempt(1, { password })).headers)).toBeDefined();
    expect((await attempt(2, {})).status).toBe(429);
  },
);
