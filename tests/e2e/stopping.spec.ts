import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { request as send, type IncomingMessage } from "node:http";
import { connect } from "node:net";
import path from "node:path";
import { expect } from "@playwright/test";
import { startScratch, type Database } from "@/scripts/postgres/embedded";
import { runSql } from "../support/databases";
import { productionSettings } from "./support/app";
import { linesOf, mutate, signUp, test } from "./support/operator";
import { unique } from "./support/test";

const server = [process.execPath, path.resolve(".next/standalone/server.js")];
const inContainer = ["unshare", "--map-current-user", "--pid", "--fork", "--kill-child"];
const childOf = (pid: number) =>
  parseInt(spawnSync("pgrep", ["-P", String(pid)], { encoding: "utf8" }).stdout);

let database: Database;
test.beforeAll(async () => void (database = await startScratch()));
test.afterAll(() => database.stop());

for (const target of ["the launcher", "the process group", "PID 1"]) {
  test(`SIGTERM to ${target} finishes a request and a job, ends a stream, and exits`, async ({
    home,
    run,
    smtp,
    request,
  }) => {
    const prefix = target === "PID 1" ? inContainer : [];
    test.skip(
      prefix.length > 0 && spawnSync(prefix[0]!, [...prefix.slice(1), "true"]).status !== 0,
      "This system does not let a test make a PID namespace.",
    );
    const settings = { ...(await productionSettings(home)), DATABASE_URL: database.url, MAIL_URL: smtp.url };
    const app = run([...prefix, ...server], settings);
    const url = await app.url();
    const launcher = prefix.length > 0 ? childOf(app.child.pid!) : app.child.pid!;
    await signUp(request, url, smtp, `${unique("ada")}@example.test`);
    const cookie = (await request.storageState()).cookies
      .map(({ name, value }) => `${name}=${value}`)
      .join("; ");

    const finishJob = smtp.stall();
    await mutate(request, url, "account.requestSignUp", { email: "slow@example.test" });
    await smtp.linkSentTo("slow@example.test");
    const stream = await fetch(`${url}/api/trpc/live.events`, { headers: { cookie } });
    const unused = connect(Number(settings.PORT), "127.0.0.1").resume();
    await once(unused, "connect");
    const inFlight = send(`${url}/api/trpc/org.create`, {
      method: "POST",
      headers: { cookie, "content-type": "application/json", expect: "100-continue" },
    });
    await once(inFlight, "continue");

    process.kill(target === "the process group" ? -launcher : launcher, "SIGTERM");
    const [events] = await Promise.all([stream.text(), once(unused, "close")]);
    expect(events).toContain("event: connected");
    await expect(fetch(`${url}/api/health`)).rejects.toThrow();

    const [response] = (await once(inFlight.end(JSON.stringify({ name: "Late" })), "response")) as [
      IncomingMessage,
    ];
    expect(JSON.parse((await response.toArray()).join("")).result.data.name).toBe("Late");
    await expect.poll(() => childOf(launcher), { message: "the web server exits" }).toBeNaN();
    const jobs = () =>
      runSql(database.url, "SELECT FROM graphile_worker.jobs WHERE task_identifier = 'mail-link'");
    expect(await jobs()).toHaveLength(1);

    finishJob();
    expect(await app.exited).toBe(0);
    expect(await jobs()).toHaveLength(0);
    expect(linesOf(app.output()).filter(({ level }) => level >= 40)).toEqual([]);
  });
}
