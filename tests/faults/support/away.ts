import { api, authPost, ok, send, sessionIn, type Answer } from "../../cluster/support/client";
import { password, type Org } from "../../cluster/support/people";
import { expect, secondsSince } from "./test";

const secondsToRefuse = 6;

/**
 * Tries each way in while it works, which also fills the instance's caches. Returns the check that all
 * are refused, which gives the seconds that the slowest took.
 */
export async function prepareAwayCheck(site: string, { orgId, slug, name, owner }: Org) {
  const { headers, email } = owner;
  const { query, mutate } = api(site, headers);
  const { secret } = await ok(mutate("apiKey.create", { orgId, name: "Key", scopes: ["read:team"] }));
  const ways: Record<string, () => Promise<Answer>> = {
    query: () => query("team.list", { orgId }),
    "query that the cached session could answer": () => query("org.get", { orgId }),
    mutation: () => mutate("account.rename", { name: "Someone" }),
    "public mutation": () => api(site).mutate("account.requestPasswordReset", { email }),
    key: () => api(site, { authorization: `Bearer ${secret}` }).query("team.list", { orgId }),
    "sign-in": () => authPost(site, "callback/credentials", { email, password }),
    session: () => send(`${site}/api/auth/session`, { headers }),
    export: () => send(`${site}/api/export/audit?orgId=${orgId}`, { headers }),
    ready: () => send(`${site}/api/ready`),
  };
  const page = () => send(`${site}/o/${slug}/teams`, { headers });
  for (const [way, ask] of Object.entries(ways)) {
    const answer = await ask();
    expect(way === "sign-in" ? sessionIn(answer) : answer.status === 200, way).toBeTruthy();
  }
  expect((await page()).text).toContain(name);

  return async () => {
    const start = performance.now();
    const [shown] = await Promise.all([
      page(),
      ...Object.entries(ways).map(async ([way, ask]) => {
        const answer = await ask();
        expect.soft([answer.status, sessionIn(answer)], `${way} at ${site}`).toEqual([503, undefined]);
      }),
    ]);
    const seconds = secondsSince(start);
    expect(seconds).toBeLessThan(secondsToRefuse);
    expect(shown.status).toBe(503);
    for (const data of [name, email, orgId]) expect(shown.text).not.toContain(data);
    expect((await send(`${site}/api/health`)).status).toBe(200);
    return seconds;
  };
}
