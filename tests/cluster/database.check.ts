import { api, ok } from "./support/client";
import { newOrg } from "./support/people";
import { sql } from "./support/sql";
import { expect, test } from "./support/test";

test("the login is no superuser, and may neither make roles nor pass row-level security", async ({ db }) => {
  const { rows } = await db.query(
    "SELECT rolsuper, rolcreaterole, rolcreatedb, rolbypassrls FROM pg_roles WHERE rolname = session_user",
  );
  expect(rows).toEqual([{ rolsuper: false, rolcreaterole: false, rolcreatedb: false, rolbypassrls: false }]);
});

test("each instance's requests go through PgBouncer, in transaction mode", async ({ cluster, org }) => {
  const admin = cluster.settings.DATABASE_URL.replace(/\w+$/, "pgbouncer");
  const show = async (what: string) =>
    (await sql(admin, `SHOW ${what}`)).find(({ database }) => database === "app");
  expect(await show("POOLS")).toMatchObject({ pool_mode: "transaction" });
  for (const site of [cluster.a, cluster.b]) {
    const before = Number((await show("STATS")).total_xact_count);
    for (let call = 0; call < 20; call++)
      await ok(api(site, org.owner.headers).query("team.list", { orgId: org.orgId }));
    // One for who is asking, and one for the list.
    expect(Number((await show("STATS")).total_xact_count) - before).toBeGreaterThanOrEqual(40);
  }
});

test("organizations that share the pooler's connections see only their own rows", async ({ cluster, db }) => {
  const orgs = await Promise.all([1, 2, 3, 4].map(() => newOrg(db, cluster.url)));
  await Promise.all(
    orgs.map(async ({ orgId, name, owner }) => {
      const { mutate, query } = api(cluster.url, owner.headers);
      await ok(mutate("team.create", { orgId, name }));
      const lists = await Promise.all(Array.from({ length: 25 }, () => ok(query("team.list", { orgId }))));
      for (const { items } of lists) expect(items).toMatchObject([{ name }]);
    }),
  );
});
