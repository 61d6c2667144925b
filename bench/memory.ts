// The production server's memory under ten minutes of reads, writes and pages, with 1,000 streams open.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { get, type ClientRequest } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { cookieOf, each, fill, orgIdOf, userIdOf } from "./support/data";
import { median, verdict } from "./support/measure";
import { startServer, type Server } from "./support/production";

const minutes = Number(process.env.BENCH_MINUTES ?? 10);
// More users and organizations than the caches hold, so that a cache with no bound would show.
const orgs = 10_000;
const streams = 1000;

/** The resident megabytes of the launcher and its web server. Mapped files, which are mostly Node itself, count once. Linux only. */
function megabytesOf(pid: number): number {
  const pids = [pid, ...(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [])];
  const sizes = (kind: string): number[] =>
    pids.map((each) =>
      Number(new RegExp(`${kind}:\\s*(\\d+)`).exec(readFileSync(`/proc/${each}/status`, "utf8"))?.[1]),
    );
  return (sizes("RssAnon").reduce((sum, size) => sum + size) + Math.max(...sizes("RssFile"))) / 1024;
}

function openStream(
  url: string,
  cookie: string,
  seen: { changes: number; ended: number },
): Promise<ClientRequest> {
  return new Promise((resolve, reject) => {
    const request = get(
      `${url}/api/trpc/live.events`,
      { agent: false, headers: { cookie, accept: "text/event-stream" } },
      (response) => {
        assert.equal(response.statusCode, 200);
        response.on("data", (chunk) => (seen.changes += Number(String(chunk).includes('"change"'))));
        response.on("close", () => seen.ended++).on("error", () => undefined);
        resolve(request);
      },
    ).on("error", reject);
  });
}

async function work({ api, url }: Server, turn: number): Promise<void> {
  const org = (turn * 7919) % orgs;
  const [orgId, cookie] = [
    orgIdOf(org),
    cookieOf(userIdOf(org, 1 + (Math.floor(turn / orgs) % (each.members - 1)))),
  ];
  if (turn % 10 === 0) {
    const listening = (turn / 10) % streams;
    await api.mutate("post.update", cookieOf(userIdOf(listening, 0)), {
      orgId: orgIdOf(listening),
      id: `post-002-${listening}`,
      title: `Turn ${turn}`,
    });
  } else if (turn % 50 === 1) {
    assert.match(await (await fetch(`${url}/o/${orgId}/posts`, { headers: { cookie } })).text(), /Post 98/);
  } else {
    assert.equal((await api.query("post.list", cookie, { orgId, limit: 20 })).items.length, 20);
  }
}

export async function run(databaseUrl: string): Promise<void> {
  await fill(databaseUrl, orgs);
  const server = await startServer(databaseUrl);
  const seen = { changes: 0, ended: 0 };
  const open: ClientRequest[] = [];
  try {
    for (let org = 0; org < streams; org++)
      open.push(await openStream(server.url, cookieOf(userIdOf(org, 1)), seen));
    const end = Date.now() + minutes * 60_000;
    let turn = 0;
    const samples: number[] = [];
    const repeat = async (step: () => Promise<unknown>): Promise<void> => {
      while (Date.now() < end) await step();
    };
    await Promise.all([
      ...Array.from({ length: 8 }, () => repeat(() => work(server, turn++))),
      repeat(() => sleep(2000).then(() => samples.push(megabytesOf(server.pid)))),
    ]);
    assert.equal(seen.ended, 0);
    assert(seen.changes > turn / 20);

    const tenths = Array.from({ length: 10 }, (_, index) =>
      median(samples.slice((samples.length * index) / 10, (samples.length * (index + 1)) / 10)),
    );
    const [peak, growth] = [Math.max(...samples), median(tenths.slice(7)) / median(tenths.slice(3, 6))];
    console.log(
      `\nMemory over ${minutes} minutes: ${turn} requests, and ${seen.changes} events on ${streams} streams`,
    );
    console.log(`  MB in each tenth of the run: ${tenths.map(Math.round).join(", ")}`);
    verdict(`the peak is ${peak.toFixed(0)} MB; the target is under 500`, peak < 500);
    verdict(`the end is ${growth.toFixed(2)} of the middle; flat is at most 1.05`, growth <= 1.05);
  } finally {
    for (const request of open) request.destroy();
    await server.stop();
  }
}
