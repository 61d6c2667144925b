import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, vi } from "vitest";
import { notifications } from "@/server/db/notifications";
import { prisma } from "@/server/db/unrestricted";
import { appRouter } from "@/server/router";
import { streamDirectly } from "@/server/trpc/direct-stream";
import { handleTrpc } from "@/server/trpc/http";
import { site } from "../support/http";
import { patiently } from "../support/live";
import { scenario } from "../support/scenario";

/** A server that answers 418 to what the direct route leaves to Next. */
async function serveDirectly() {
  const route = streamDirectly(appRouter, "live.events");
  const server = createServer(
    (request, response) => route(request, response) || response.writeHead(418).end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function read({ status, headers, body }: Response) {
  expect(headers.get("cache-control")).toContain("private, no-store, no-transform");
  let text = "";
  const ended = (async () => {
    for await (const part of body!.pipeThrough(new TextDecoderStream())) text += part;
  })();
  const names = ["content-type", "x-accel-buffering"];
  return {
    head: [status, ...names.map((name) => headers.get(name))],
    text: () => text.replaceAll(headers.get("x-request-id")!, "<id>"),
    ended,
  };
}

/** The same stream by the direct route, and by tRPC's adapter. */
async function openBoth(headers: Record<string, string>) {
  const direct = read(await fetch(await serveDirectly(), { headers }));
  const usual = read(await handleTrpc(appRouter, new Request(`${site}/api/trpc/live.events`, { headers })));
  return {
    hear: (text: string) =>
      Promise.all([direct, usual].map((stream) => expect.poll(stream.text, patiently).toContain(text))),
    async endAlike() {
      await Promise.all([direct.ended, usual.ended]);
      expect([direct.head, direct.text()]).toEqual([usual.head, usual.text()]);
      return direct.text();
    },
  };
}

scenario("a direct stream sends what tRPC's would, until its session ends", async ({ as, acme, people }) => {
  const streams = await openBoth({ cookie: people.viewer.cookie });
  await streams.hear('"sync"');
  await as("owner").team.create({ orgId: acme.id, name: "East" });
  await streams.hear('"team"');
  await prisma().session.deleteMany({ where: { userId: people.viewer.id } });
  expect(await streams.endAlike()).toContain("UNAUTHORIZED");
});

scenario("it refuses a visitor and a key as tRPC's does", async ({ as, acme }) => {
  const { secret } = await as("owner").apiKey.create({ orgId: acme.id, name: "Key", scopes: ["read:team"] });
  for (const headers of [{}, { authorization: `Bearer ${secret}` }])
    expect(await (await openBoth(headers)).endAlike()).toMatch(/serialized-error\n.*"httpStatus":40[13]/);
});

scenario("it pings, and lets go of everything when its reader leaves", async ({ people }) => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => void vi.useRealTimers());
  const url = await serveDirectly();
  const [leaving, timers] = [new AbortController(), vi.getTimerCount()];
  const stream = read(
    await fetch(url, { headers: { cookie: people.viewer.cookie }, signal: leaving.signal }),
  );
  const listeners = () => notifications().listenerCount(`about ${people.viewer.id}`);
  await vi.waitFor(() => expect(stream.text()).toContain('"sync"'), patiently);
  vi.advanceTimersByTime(20_000);
  await vi.waitFor(() => expect(stream.text()).toContain("event: ping\ndata: \n\n"), patiently);
  expect(listeners()).toBe(1);

  leaving.abort();
  await expect(stream.ended).rejects.toThrow();
  await vi.waitFor(() => expect([listeners(), vi.getTimerCount()]).toEqual([0, timers]), patiently);
});

scenario("it leaves another method, or a request with an origin, to Next", async () => {
  const url = await serveDirectly();
  for (const init of [{ method: "POST" }, { headers: { origin: "https://example.test" } }])
    expect((await fetch(url, init)).status).toBe(418);
});
