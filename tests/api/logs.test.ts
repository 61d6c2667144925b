import { once } from "node:events";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished } from "vitest";
import { freePort } from "@/scripts/support/port";
import { prisma } from "@/server/db/unrestricted";
import { runDueJobs } from "@/server/jobs/worker";
import { log } from "@/server/log";
import { authGet, cookiesOf, httpBatch, httpMutation, httpPost, httpQuery, signIn } from "../support/http";
import { scenario } from "../support/keys";
import { tokenSentTo } from "../support/mail";
import { logsDuring } from "../support/observe";
import { headersOf } from "../support/scenario";
import { password, useSettings } from "../support/sign-in";

function expectNone(logs: unknown[], secrets: string[]) {
  expect(secrets.filter((secret) => JSON.stringify(logs).includes(secret))).toEqual([]);
}

scenario(
  "each call of a batch has one line, whatever its outcome",
  async ({ world, acme, globex, people }) => {
    let requestId;
    const logs = await logsDuring(async () => {
      const calls: [string, unknown][] = [
        ["team.list", { orgId: acme.id }],
        ["role.list", { orgId: globex.id }],
        ["member.list", { orgId: acme.id, search: "\0" }],
      ];
      requestId = (await httpBatch(calls, headersOf(world, "owner"))).headers.get("x-request-id");
    });
    const common = { requestId, duration: expect.any(Number) };
    expect(logs.sort((a, b) => a.outcome.localeCompare(b.outcome))).toMatchObject([
      { ...common, procedure: "member.list", orgId: acme.id, outcome: "BAD_REQUEST" },
      { ...common, procedure: "role.list", orgId: globex.id, outcome: "FORBIDDEN" },
      { ...common, procedure: "team.list", orgId: acme.id, outcome: "OK", userId: people.owner.id },
    ]);
  },
);

scenario(
  "a request that is refused before any procedure has a line too, and LOG_LEVEL silences both",
  async () => {
    const work = async () => [
      await httpPost("org.create", "x".repeat(2 ** 20 + 1)),
      await httpQuery("system.ping", {}),
    ];
    expect(await logsDuring(work)).toMatchObject([
      { requestId: expect.any(String), outcome: "PAYLOAD_TOO_LARGE" },
      { procedure: "system.ping", outcome: "OK" },
    ]);
    expect(await logsDuring(work, "warn")).toEqual([]);
  },
);

scenario(
  "signing up, in and using a key log no password, token, cookie or address",
  async ({ acme, keyOf }) => {
    useSettings({ RATE_LIMITS: "on", TRUST_PROXY: 1 });
    const [email, from] = ["new@example.test", { "x-forwarded-for": "203.0.113.9" }];
    const secrets = ["@example.test", "203.0.113.9", password, "the wrong password"];
    const logs = await logsDuring(async () => {
      await httpMutation("account.requestSignUp", { email }, from);
      const token = await tokenSentTo(email);
      await httpQuery("account.previewLink", { token, purpose: "signUp", orgId: token }, from);
      const signedUp = await httpMutation("account.completeSignUp", { token, name: "New", password }, from);
      const cookie = cookiesOf(signedUp.headers)[0]!;
      await httpMutation("account.completeSignUp", { token, name: "New", password }, from);
      await httpMutation("org.create", { name: "New", [password]: 1 }, { cookie });
      await httpPost("account.changePassword", `{"password":${password}}`, { cookie });
      await httpQuery("team.list", { orgId: token }, { cookie });
      await signIn(email, "the wrong password");
      await authGet(`${email}?token=${token}`, cookie);

      const { key } = await keyOf("owner", ["update:org"]);
      const asKey = { authorization: `Bearer ${key}` };
      await httpMutation("org.update", { orgId: acme.id, name: `Ask ${email}` }, asKey);
      await httpQuery("team.list", { orgId: acme.id }, asKey);
      secrets.push(token, cookie.split("=")[1]!, key);
    }, "trace");
    expect(logs).toContainEqual(
      expect.objectContaining({ procedure: "account.completeSignUp", outcome: "OK" }),
    );
    expect(logs).toContainEqual(expect.objectContaining({ msg: "refused a sign-in" }));
    expect(logs.at(-1).reason).toContain("of Ask [redacted]");
    expectNone(logs, secrets);
  },
);

scenario(
  "a mail server's rejection is logged without the address and link that it quotes",
  async ({ as }) => {
    const secrets = ["new@example.test", "198.51.100.7", "smtp-pass"];
    const server = new SMTPServer({
      disabledCommands: ["STARTTLS"],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      onAuth: ({ username }, _, done) => done(null, { user: username }),
      async onData(stream, { envelope }, done) {
        const text = String(Buffer.concat(await stream.toArray())).replaceAll("=\r\n", "");
        const [link, token] = /http\S+token=3D([\w-]+)/.exec(text)!;
        secrets.push(token!);
        done(new Error(`Spam for <${envelope.rcptTo[0].address}> from [198.51.100.7]: ${token} in ${link}`));
      },
    });
    const port = await freePort();
    await once(server.listen(port, "127.0.0.1"), "listening");
    onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
    useSettings({ MAIL_URL: `smtp://app:smtp-pass@127.0.0.1:${port}` });

    await as("visitor").account.requestSignUp({ email: "new@example.test" });
    const logs = await logsDuring(runDueJobs, "trace");
    expect(logs).toContainEqual(
      expect.objectContaining({ level: 50, msg: expect.stringContaining("Spam for") }),
    );
    expect(secrets).toHaveLength(4);
    expectNone(logs, secrets);
  },
);

scenario("the database's errors are logged without the values that they quote", async () => {
  const failures = [
    prisma().user.create({ data: { email: "x", name: password, unknown: 1 } as never }),
    prisma().$queryRaw`SELECT ${password}::text::int`,
  ];
  const logs = await logsDuring(async () => {
    for (const failure of failures) {
      const err = await failure.catch((error) => error);
      expect(err.message).toContain(password);
      log().error({ err }, "as an error");
      for (const line of err.stack.split("\n")) log().error(line);
    }
  });
  expect(logs.filter(({ err }) => err).map(({ err }) => err.message)).toEqual([
    expect.stringContaining("Unknown argument `unknown`"),
    expect.stringContaining("invalid input syntax for type integer"),
  ]);
  expectNone(logs, [password]);
});

scenario("the logger scrubs fields at any depth, a child's bindings and formatted messages", async () => {
  const logs = await logsDuring(async () =>
    log()
      .child({ who: "a@example.test" })
      .info(
        { request: { headers: { Cookie: "a=b" }, notes: ["from ::1"] }, newPassword: 7 },
        "to %s",
        "10.0.0.1",
      ),
  );
  expect(logs).toMatchObject([
    {
      who: "[redacted]",
      request: { headers: { Cookie: "[redacted]" }, notes: ["from [redacted]"] },
      newPassword: "[redacted]",
      msg: "to [redacted]",
    },
  ]);
});
