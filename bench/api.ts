// Guarded procedures over HTTP, Scopekit's and better-auth's in one Next server, for 64 members of 64 organizations.
import assert from "node:assert/strict";
import { getMigrations } from "better-auth/db/migration";
import { nextBin, node } from "@/scripts/support/process";
import { pool } from "@/server/db/unrestricted";
import { createAuth } from "./peers/better-auth";
import { idsOf, type Client } from "./support/client";
import { cookieOf, fill, orgIdOf, readablePosts, userIdOf } from "./support/data";
import { report, target, throughput, type Contenders, type Rounds } from "./support/measure";
import { startServer } from "./support/production";

const callers = 64;
const load = { rounds: 11, seconds: 2, concurrency: 16 };

/** V8 goes on optimizing a path for its first few thousand calls. */
async function warmThroughput(contenders: Contenders): Promise<Rounds> {
  await throughput(contenders, { ...load, rounds: 3 });
  return throughput(contenders, load);
}

interface Caller {
  orgId: string;
  userId: string;
  cookie: string;
  theirs: { cached: string; uncached: string };
  page: string;
}

/** The same member in both systems, with a role that the organization made at run time. */
async function makeCallers(): Promise<Caller[]> {
  const auth = createAuth(pool(), true);
  await (await getMigrations(auth.options)).runMigrations();
  const { adapter } = await auth.$context;
  const made: Caller[] = [];
  for (let org = 0; org < callers; org++) {
    const [orgId, userId, createdAt] = [orgIdOf(org), userIdOf(org, 1), new Date()];
    const body = { email: `${userId}@example.test`, name: "Person 1", password: "a long enough password" };
    const { headers, response } = await auth.api.signUpEmail({ body, returnHeaders: true });
    const add = (model: string, data: object) =>
      adapter.create({ model, data: { ...data, createdAt }, forceAllowId: true });
    await add("organization", { id: orgId, name: orgId, slug: orgId });
    await add("organizationRole", { organizationId: orgId, role: "reader", permission: '{"post":["read"]}' });
    await add("member", { organizationId: orgId, userId: response.user.id, role: "reader" });
    const cookies = headers.getSetCookie().map((cookie) => cookie.split(";")[0] ?? "");
    const theirs = {
      cached: cookies.join("; "),
      uncached: cookies.find((cookie) => cookie.includes("session_token")) ?? "",
    };
    assert.match(theirs.cached, /session_data/);
    made.push({
      orgId,
      userId,
      cookie: cookieOf(userId),
      theirs,
      page: readablePosts(org, 1).slice(0, 20).join(),
    });
  }
  await pool().query("ANALYZE");
  return made;
}

async function compareGuards(api: Client, callerOf: (turn: number) => Caller): Promise<void> {
  const nothing = (procedure: string, cookieIn: (caller: Caller) => string) => async (turn: number) =>
    assert.equal(
      await api.query(procedure, cookieIn(callerOf(turn)), { orgId: callerOf(turn).orgId }),
      "done",
    );
  await api.query("nothing", callerOf(0).cookie, { orgId: callerOf(1).orgId }, 403);
  const pong = await api.query("system.ping");

  const rounds = await warmThroughput({
    "system.ping": async () => assert.deepEqual(await api.query("system.ping"), pong),
    Scopekit: nothing("nothing", ({ cookie }) => cookie),
    "better-auth": nothing("betterAuth.nothing", ({ theirs }) => theirs.cached),
    "better-auth, no cookie cache": nothing("betterAuthUncached.nothing", ({ theirs }) => theirs.uncached),
  });
  report("A guarded procedure that does no work, 16 at a time", "/s", rounds);
  target(rounds, "Scopekit", "system.ping", "at least", 0.8);
  target(rounds, "Scopekit", "better-auth", "at least", 2);
}

async function compareLists(api: Client, callerOf: (turn: number) => Caller): Promise<void> {
  const lists = {
    "better-auth and Prisma": ({ theirs, orgId, userId }: Caller) =>
      api.query("betterAuth.list", theirs.cached, { orgId, userId, limit: 20 }),
    Scopekit: ({ cookie, orgId }: Caller) => api.query("post.list", cookie, { orgId, limit: 20 }),
    "better-auth, no cookie cache, and Prisma": ({ theirs, orgId, userId }: Caller) =>
      api.query("betterAuthUncached.list", theirs.uncached, { orgId, userId, limit: 20 }),
  };
  for (let turn = 0; turn < callers; turn++)
    assert.deepEqual(
      await lists.Scopekit(callerOf(turn)),
      await lists["better-auth and Prisma"](callerOf(turn)),
    );

  const contenders = Object.entries(lists).map(
    ([name, list]) =>
      [
        name,
        async (turn: number) => assert.equal(idsOf(await list(callerOf(turn))).join(), callerOf(turn).page),
      ] as const,
  );
  const rounds = await warmThroughput(Object.fromEntries(contenders));
  report("post.list: 20 of 100,000 posts with their authors, 16 at a time", "/s", rounds);
  target(rounds, "Scopekit", "better-auth and Prisma", "at least", 1.75);
}

export async function run(databaseUrl: string): Promise<void> {
  assert(await node(nextBin, "build", "bench/peers"));
  await fill(databaseUrl, 1000);
  const all = await makeCallers();
  const server = await startServer(databaseUrl, [
    "--import=./scripts/support/web-lifecycle.mjs",
    "bench/peers/.next/standalone/bench/peers/server.js",
  ]);
  try {
    for (const compare of [compareGuards, compareLists])
      await compare(server.api, (turn) => all[turn % callers] as Caller);
  } finally {
    await server.stop();
  }
}
