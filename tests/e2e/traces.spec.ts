import { once } from "node:events";
import { rm } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, test } from "@playwright/test";
import { launch, productionSettings } from "./support/app";

test("a stopping server sends its spans and its last lines, which share a trace id and hold no secret", async ({
  request,
}) => {
  const received: string[] = [];
  const collector = createServer(async (incoming, answer) => {
    if (incoming.url === "/v1/traces") received.push(await text(incoming));
    answer.end("{}");
  });
  await once(collector.listen(0, "127.0.0.1"), "listening");
  const settings = await productionSettings();
  const app = launch("start", {
    ...settings,
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(collector.address() as AddressInfo).port}`,
    // So that only the stop can have sent them.
    OTEL_BSP_SCHEDULE_DELAY: "600000",
  });
  let requestId;
  try {
    const url = await app.url();
    await request.get(`${url}/reset-password?token=hunter2`);
    const params = { input: JSON.stringify({ orgId: "acme", search: "ann@example.test" }) };
    const headers = { cookie: "authjs.session-token=hunter2" };
    requestId = (await request.get(`${url}/api/trpc/member.list`, { params, headers })).headers()[
      "x-request-id"
    ];
    await request.get(`${url}/api/trpc/system.ping`);
    expect(received).toEqual([]);
  } finally {
    await app.interrupt();
    collector.close();
    await rm(settings.DATA_DIR, { recursive: true });
  }

  const spans = received.flatMap((body) =>
    JSON.parse(body).resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }) => spans)),
  );
  const span = spans.find(({ name }) => name === "member.list");
  const attributes = Object.fromEntries(
    span.attributes.map(({ key, value }) => [key, Object.values(value)[0]]),
  );
  const about = { requestId, procedure: "member.list", orgId: "acme", outcome: "UNAUTHORIZED" };
  expect(attributes).toMatchObject({ ...about, duration: expect.any(Number) });
  expect(spans.map(({ spanId }) => spanId)).toContain(span.parentSpanId);

  const lines = app
    .output()
    .match(/^\{.*/gm)!
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(expect.objectContaining({ ...about, traceId: span.traceId }));
  expect(lines).toContainEqual(expect.objectContaining({ procedure: "system.ping", outcome: "OK" }));
  expect(received.join()).toContain("/reset-password?[redacted]");
  expect(received.join() + app.output()).not.toMatch(/hunter2|example\.test/);
});
