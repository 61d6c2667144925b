import { once } from "node:events";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished } from "vitest";
import { appName } from "@/lib/app";
import { freePort } from "@/scripts/support/port";
import { connect, directConfig } from "@/server/db/pool";
import { pool, prisma } from "@/server/db/unrestricted";
import { claimName, rescueJobs } from "@/server/jobs/rescue";
import { resumeMail } from "@/server/jobs/resume-mail";
import { runDueJobs } from "@/server/jobs/worker";
import { settings } from "@/server/settings";
import { mailTo } from "../support/mail";
import { scenario } from "../support/scenario";

async function listenForMail(port: number) {
  const received: Awaited<ReturnType<typeof PostalMime.parse>>[] = [];
  const server = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    allowInsecureAuth: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _, done) =>
      password === "p@ss" ? done(null, { user: username }) : done(new Error("No.")),
    async onData(stream, _, done) {
      received.push(await PostalMime.parse(Buffer.concat(await stream.toArray())));
      done();
    },
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  return received;
}

scenario(
  "mail waits out an SMTP server that is down, and arrives with its names as text",
  async ({ as, acme }) => {
    const port = await freePort();
    const { MAIL_URL } = settings();
    settings().MAIL_URL = `smtp://app:p%40ss@127.0.0.1:${port}`;
    onTestFinished(() => void (settings().MAIL_URL = MAIL_URL));
    await as("owner").org.update({ orgId: acme.id, name: '<b>Ünï</b> & "Co"' });
    await as("owner").invitation.create({
      orgId: acme.id,
      email: "new@example.test",
      roleIds: [acme.roles.author],
    });
    await runDueJobs();
    expect(await prisma().$queryRaw`SELECT attempts FROM graphile_worker.jobs`).toEqual([{ attempts: 1 }]);

    await prisma().$executeRaw`UPDATE graphile_worker._private_jobs SET run_at = now() + interval '6 hours'`;
    await resumeMail(pool());
    expect(await prisma().$queryRaw`SELECT id FROM graphile_worker.jobs WHERE run_at <= now()`).toEqual([]);

    const received = await listenForMail(port);
    await resumeMail(pool());
    await runDueJobs();
    expect(received).toMatchObject([
      {
        subject: `Join <b>Ünï</b> & "Co" on ${appName}`,
        to: [{ address: "new@example.test" }],
        from: { address: "no-reply@localhost" },
      },
    ]);
    expect(received[0]?.html).not.toContain("<b>");
    const token = /token=([\w-]+)/.exec(received[0]!.text!)![1]!;
    expect(await as("visitor").invitation.preview({ token })).toMatchObject({ email: "new@example.test" });
  },
);

scenario("a name cannot carry a line break into a header", async ({ as, acme }) => {
  await expect(
    as("owner").org.update({ orgId: acme.id, name: "Acme\r\nBcc: spy@example.test" }),
  ).rejects.toMatchObject({ code: "BAD_REQUEST" });
});

scenario("a killed worker's job is freed, and a living worker's is left alone", async ({ as }) => {
  await as("visitor").account.requestSignUp({ email: "new@example.test" });
  await prisma()
    .$executeRaw`UPDATE graphile_worker._private_jobs SET locked_by = 'other', locked_at = now() - interval '1 minute'`;
  const [other, survivor] = [await connect(directConfig()), await connect(directConfig())];
  onTestFinished(() => survivor.end());
  await claimName(other, "other");

  await rescueJobs(survivor, "survivor");
  expect(await mailTo("new@example.test")).toEqual([]);
  await other.end();
  await expect
    .poll(() => rescueJobs(survivor, "survivor").then(() => mailTo("new@example.test")), { timeout: 20_000 })
    .toHaveLength(1);
});
