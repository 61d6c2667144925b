// What one user's many organizations, and one role's many holders, cost a call to the production server.
import assert from "node:assert/strict";
import { cookieOf, fill, orgIdOf, readerScopes, signInEveryone, userIdOf } from "./support/data";
import { latency, report, target } from "./support/measure";
import { startServer } from "./support/production";

// The user "many" is in 500 organizations. The role Reader has 10,000 holders in the first, and 10 in the second.
const more = `
  CREATE TEMP TABLE guest AS
    SELECT 'many-' || n AS id, 'org-' || n + 2 AS "orgId", 'many' AS "userId", 'reader' AS role FROM generate_series(0, 499) n
    UNION ALL SELECT 'holder-' || n, 'org-' || sign(n / 9991), 'holder-' || n, 'reader' FROM generate_series(0, 9991) n
    UNION ALL SELECT 'admin-' || n, 'org-' || n, 'admin-' || n, 'admin' FROM generate_series(0, 1) n;
  INSERT INTO "User" (id, email, name) SELECT DISTINCT "userId", "userId" || '@example.test', 'Guest' FROM guest;
  INSERT INTO "Membership" (id, "orgId", "userId") SELECT id, "orgId", "userId" FROM guest;
  INSERT INTO "MembershipRole" SELECT "orgId", id, "orgId" || '-' || role FROM guest;
  ${signInEveryone}`;

export async function run(databaseUrl: string): Promise<void> {
  await fill(databaseUrl, 502, more);
  const { api, stop } = await startServer(databaseUrl);
  const options = { rounds: 11, seconds: 0.4 };
  try {
    const get = async (userId: string, org: number): Promise<void> =>
      assert.equal(
        (await api.query<{ id: string }>("org.get", cookieOf(userId), { orgId: orgIdOf(org) })).id,
        orgIdOf(org),
      );
    for (let org = 2; org < 502; org++) await get("many", org);
    const calls = await latency(
      { "in one": () => get(userIdOf(2, 1), 2), "in 500": (turn) => get("many", 2 + (turn % 500)) },
      options,
    );
    report("A guarded call, by how many organizations the user is in", "ms", calls);
    target(calls, "in 500", "in one", "at most", 1.2);

    for (const [editor, idOf] of [
      ["an Owner", (org: number) => userIdOf(org, 0)],
      ["an Admin", (org: number) => `admin-${org}`],
    ] as const) {
      const edit = (org: number) => {
        let grant = false;
        return async (): Promise<void> => {
          grant = !grant;
          const scopes = grant ? [...readerScopes, "read:role"] : readerScopes;
          const input = { orgId: orgIdOf(org), id: `${orgIdOf(org)}-reader`, scopes };
          const saved = await api.mutate<{ scopes: string[] }>("role.update", cookieOf(idOf(org)), input);
          assert.deepEqual(saved.scopes.toSorted(), scopes.toSorted());
          await api.query(
            "role.list",
            cookieOf(userIdOf(org, 1)),
            { orgId: orgIdOf(org) },
            grant ? 200 : 403,
          );
        };
      };
      const edits = await latency({ "10 holders": edit(1), "10,000 holders": edit(0) }, options);
      report(`A role's edit by ${editor}, and a holder's next call, which shows it`, "ms", edits);
      target(edits, "10,000 holders", "10 holders", "at most", 2);
    }
  } finally {
    await stop();
  }
}
