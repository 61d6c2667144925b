import { send } from "./support/client"; // example
import { api, authPost, listen, ok, sessionIn } from "./support/client";
import { servedBy } from "./support/nginx";
import { startPair } from "./support/pair";
import { newUser, password } from "./support/people";
import { kinds, revocable } from "./support/revocations";
import { expect, test } from "./support/test";

test("a session begun on one instance holds on both, and signing out on the other ends it", async ({
  cluster: { a, b },
  db,
}) => {
  const { email } = await newUser(db);
  const cookie = sessionIn(await authPost(a, "callback/credentials", { email, password }, { csrfFrom: b }))!;
  const statuses = () =>
    Promise.all([a, b].map(async (site) => (await api(site, { cookie }).query("account.me")).status));
  expect(await statuses()).toEqual([200, 200]);
  await authPost(b, "signout", {}, { cookie });
  expect(await statuses()).toEqual([401, 401]);
});

for (const kind of kinds) {
  test(`a revocation on either instance holds on the other at once: ${kind}`, async ({
    cluster: { a, b },
    db,
  }) => {
    for (const [here, there] of [
      [a, b],
      [b, a],
    ] as const) {
      const { orgId, grant, refusal } = await revocable(kind, db, here);
      const { headers, revoke } = await grant();
      const read = async () => (await api(there, headers).query("team.list", { orgId })).status;
      expect(await read()).toBe(200);
      await revoke();
      expect(await read()).toBe(refusal);
    }
  });
}

test("a change on either instance reaches the other's streams, and a removal ends them", async ({
  cluster: { a, b },
  db,
  org: { orgId, owner, admit },
}) => {
  for (const [here, there] of [
    [a, b],
    [b, a],
  ] as const) {
    const member = await newUser(db);
    const id = await admit(member.id);
    const { heard } = await listen(there, member.headers);
    await expect.poll(() => heard).toContain("sync");
    await ok(api(here, owner.headers).mutate("team.create", { orgId, name: here }));
    await expect.poll(() => heard).toContain("team");
    await ok(api(here, owner.headers).mutate("member.remove", { orgId, id }));
    await expect.poll(() => heard).toContain("ended");
  }
});

test("rate limits count both instances' attempts together, for each client behind nginx", async ({
  cluster,
  db,
}) => {
  const { url, a, b, nginxFolder, stop } = await startPair({ ...cluster.settings, RATE_LIMITS: "on" });
  try {
    const { email } = await newUser(db);
    const guesses: number[] = [];
    for (let turn = 0; turn < 12; turn++) {
      const site = turn % 2 ? a.url : b.url;
      guesses.push(
        (await authPost(site, "callback/credentials", { email, password: "a wrong guess" })).status,
      );
    }
    expect(guesses).toEqual([...Array(10).fill(302), 429, 429]);

    // The forwarded address is the client's own invention, and must not give it a new allowance.
    const ask = async (from: string, turn: number) => {
      const { mutate } = api(url, { "x-forwarded-for": `192.0.2.${turn}` }, from);
      return (await mutate("account.requestPasswordReset", { email: `p${turn}@example.test` })).status;
    };
    const asked: number[] = [];
    for (let turn = 0; turn < 32; turn++) asked.push(await ask("127.0.0.2", turn));
    expect(asked).toEqual([...Array(30).fill(200), 429, 429]);
    expect(servedBy(nginxFolder, [a.url, b.url], /requestPasswordReset/)).toEqual([15, 15]);
    expect(await ask("127.0.0.3", 32)).toBe(200);
  } finally {
    await stop();
  }
});

// example:begin
test("both instances' public pages follow a post from the next request", async ({
  cluster: { a, b },
  org: { orgId, slug, owner },
}) => {
  const change = (site: string, path: string, input: object) =>
    ok(api(site, owner.headers).mutate(`post.${path}`, { orgId, ...input }));
  const { id } = await change(a, "create", { title: "First title", body: "Text", visibility: "public" });
  const paths = ["", "/feed.xml", `/${id}`].map((path) => `/blog/${slug}${path}`);
  const sitemap = [`/sitemap.xml?part=blog.${slug}.1`];
  const onBoth = (path: string) => Promise.all([a, b].map((site) => send(site + path)));
  const showing = async (text: string, where = paths) =>
    (await Promise.all(where.map(onBoth))).flat().filter((answer) => answer.text.includes(text)).length;

  expect([await showing("First title"), await showing(id, sitemap)]).toEqual([0, 0]);
  await change(a, "publish", { id });
  expect([await showing("First title"), await showing(id, sitemap)]).toEqual([6, 2]);
  const etag = (await send(`${a}/blog/${slug}/feed.xml`)).headers.etag!;
  const confirm = async () =>
    (await send(`${b}/blog/${slug}/feed.xml`, { headers: { "if-none-match": etag } })).status;
  expect(await confirm()).toBe(304);

  await change(b, "update", { id, title: "Second title" });
  expect([await showing("First title"), await showing("Second title"), await confirm()]).toEqual([0, 6, 200]);
  await change(a, "unpublish", { id });
  expect([await showing("Second title"), await showing(id, sitemap)]).toEqual([0, 0]);
});
// example:end
