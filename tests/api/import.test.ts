import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { httpMutation } from "../support/http";
import { tokenSentTo } from "../support/mail";
import { headersOf, outcomeOf, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

const file = (...lines: string[]) => Buffer.from(lines.join("\n")).toString("base64");

scenario(
  "a dry run changes nothing, and the real one invites exactly its good rows",
  async ({ as, acme, people }) => {
    const orgId = acme.id;
    for (const name of ["waiting", "lapsed"])
      await as("owner").invitation.create({
        orgId,
        email: `${name}@example.test`,
        roleIds: [acme.roles.viewer],
      });
    await prisma().invitation.updateMany({
      where: { email: "lapsed@example.test" },
      data: { expiresAt: new Date(0) },
    });
    const fileBase64 = file(
      "Email,Name,Role",
      "new@example.test,New Person,Editor",
      "boss@example.test,,Owner",
      people.viewer.email,
      "waiting@example.test",
      "lapsed@example.test",
      people.outsider.email,
    );
    const run = (dryRun: boolean) =>
      as("admin").invitation.import({ orgId, fileBase64, roleIds: [acme.roles.author], dryRun });

    const before = await snapshot();
    const { rows } = await run(true);
    expect(await snapshot()).toEqual(before);
    expect(rows[0]).toEqual({
      line: 2,
      email: "new@example.test",
      name: "New Person",
      roleIds: [acme.roles.editor],
      problem: null,
    });
    expect(rows.map(({ problem }) => problem)).toEqual([
      null,
      expect.stringContaining("cannot give the role Owner"),
      "This person is already a member.",
      "This person is already invited.",
      null,
      null,
    ]);

    const done = await run(false);
    expect(done).toMatchObject({ rows, invited: 3 });
    const progress = () => as("admin").invitation.importProgress({ orgId, importId: done.importId! });
    expect(await progress()).toEqual({ unsent: 3 });
    expect(
      await as("visitor").invitation.preview({ token: await tokenSentTo("new@example.test") }),
    ).toMatchObject({ name: "New Person", roleNames: ["Editor"] });
    expect(await progress()).toEqual({ unsent: 0 });
    expect((await run(false)).invited).toBe(0);
  },
);

scenario(
  "each row counts against a monthly limit, all or none, and a dry run counts nothing",
  async ({ as, acme, memberWith }) => {
    const member = await memberWith(["create:invitation"], {
      inherits: [acme.roles.viewer],
      limits: { "create:invitation": 2 },
    });
    const run = (dryRun: boolean, ...names: string[]) =>
      outcomeOf(
        as(member).invitation.import({
          orgId: acme.id,
          fileBase64: file(...names.map((name) => `${name}@example.test`)),
          roleIds: [acme.roles.viewer],
          dryRun,
        }),
      );
    expect([await run(true, "a", "b"), await run(false, "a", "b", "c"), await run(false, "a", "b")]).toEqual([
      "OK",
      "TOO_MANY_REQUESTS",
      "OK",
    ]);
    expect(await prisma().invitation.count()).toBe(2);
  },
);

scenario(
  "5,000 rows go in over HTTP, behind other mail, and more than 5 MB is 413",
  async ({ world, as, acme }) => {
    const send = (fileBase64: string) =>
      httpMutation(
        "invitation.import",
        { orgId: acme.id, fileBase64, roleIds: [acme.roles.viewer], dryRun: false },
        headersOf(world, "admin"),
      );
    const lines = Array.from({ length: 5000 }, (_, index) => `p${index}@example.test,${"note ".repeat(60)}`);
    expect((await send(file("Email,Notes", ...lines))).body.result.data.invited).toBe(5000);
    await as("visitor").account.requestSignUp({ email: "urgent@example.test" });
    expect(
      await prisma()
        .$queryRaw`SELECT task_identifier AS task, count(*)::int FROM graphile_worker.jobs GROUP BY priority, 1 ORDER BY priority`,
    ).toEqual([
      { task: "mail-link", count: 1 },
      { task: "mail-invitation", count: 5000 },
    ]);
    expect([
      (await send(file("x".repeat(5 * 1024 * 1024 + 1)))).status,
      (await send(file("x".repeat(6e6)))).status,
      (await send("not base64!")).status,
    ]).toEqual([413, 413, 400]);
  },
);
