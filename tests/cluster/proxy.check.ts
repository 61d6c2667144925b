import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { freePort } from "@/scripts/support/port";
import { api, listen, ok, send } from "./support/client";
import { logsIn, servedBy, startNginx } from "./support/nginx";
import { expect, test } from "./support/test";

test("nginx shares requests between both instances", async ({ cluster: { url, nginxFolder, a, b } }) => {
  for (let call = 0; call < 10; call++)
    await send(`${url}/api/ready`, { headers: { "user-agent": "turns" } });
  await expect.poll(() => servedBy(nginxFolder, [a, b], /"turns"/)).toEqual([5, 5]);
});

test("the site's own origin, with its port, may write, and another port may not", async ({
  cluster,
  org,
}) => {
  const from = (origin: string) =>
    api(cluster.url, { ...org.owner.headers, origin }).mutate("team.create", {
      orgId: org.orgId,
      name: origin,
    });
  expect([(await from(cluster.url)).status, (await from("http://localhost")).status]).toEqual([200, 403]);
});

test("the largest import reaches the app", async ({ cluster, org: { orgId, owner, roleId } }) => {
  const rows = Array.from({ length: 4_900 }, (_, row) => `p${row}@example.test,${"x".repeat(1_040)}\n`);
  const fileBase64 = btoa(`email,notes\n${rows.join("")}`);
  expect(fileBase64.length).toBeGreaterThan(6_900_000);
  const input = { orgId, fileBase64, roleIds: [roleId], dryRun: true };
  expect((await ok(api(cluster.url, owner.headers).mutate("invitation.import", input))).rows).toHaveLength(
    4_900,
  );
});

test("a live update is not held back", async ({ cluster, org: { orgId, owner } }) => {
  const { heard, close } = await listen(cluster.url, owner.headers);
  await expect.poll(() => heard).toContain("sync");
  await ok(api(cluster.url, owner.headers).mutate("team.create", { orgId, name: "New" }));
  await expect.poll(() => heard, { timeout: 3_000 }).toContain("team");
  close();
});

test("when an instance hangs up, a GET is tried on the other, a POST is not, and no token is logged", async () => {
  const received: string[] = [];
  const servers = [1, 2].map(() =>
    createServer(({ method, headers, socket }) => {
      received.push(`${method} ${headers.host}`);
      socket.destroy();
    }).listen(0, "127.0.0.1"),
  );
  await Promise.all(servers.map((server) => once(server, "listening")));
  // A new nginx for each, since it avoids an instance that has just failed.
  for (const [method, body, tries] of [
    ["GET", undefined, 2],
    ["POST", "{}", 1],
  ] as const) {
    const port = await freePort();
    const nginx = await startNginx(
      port,
      servers.map((server) => (server.address() as AddressInfo).port),
    );
    const link = `http://localhost:${port}/join?token=very-secret`;
    expect((await send(link, { body, headers: { referer: link } })).status).toBe(502);
    await nginx.stop("SIGQUIT");
    expect(received.splice(0)).toEqual(Array(tries).fill(`${method} localhost:${port}`));
    expect(logsIn(nginx.folder)).toContain("/join");
    expect(logsIn(nginx.folder)).not.toContain("very-secret");
  }
  for (const server of servers) server.close();
});
