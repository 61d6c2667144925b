// member.list through a real caller, in an organization of 10,000 against one of 100.
import assert from "node:assert/strict";
import { startSession } from "@/server/auth/sessions";
import { pool, prisma } from "@/server/db/unrestricted";
import { createOrg } from "@/server/features/org/create";
import { appRouter } from "@/server/router";
import { createContext } from "@/server/trpc/context";
import { compare } from "./support/measure";

async function fill(owner: { id: string; name: string }, size: number): Promise<string> {
  const { id: orgId } = await createOrg(owner, { name: `Of ${size}` });
  const members = `SELECT '${size}-' || lpad(n::text, 5, '0') AS id FROM generate_series(1, ${size}) n`;
  await pool().query(`
    INSERT INTO "User" (id, email, name) SELECT id, id || '@example.test', 'Person ' || md5(id) FROM (${members}) m;
    INSERT INTO "Membership" (id, "orgId", "userId") SELECT id, '${orgId}', id FROM (${members}) m`);
  await pool().query(`ANALYZE;
    INSERT INTO "MembershipRole" SELECT "orgId", m.id, r.id FROM (${members}) m, "Role" r WHERE "orgId" = '${orgId}' AND key = 'viewer'`);
  return orgId;
}

export async function run(): Promise<void> {
  const owner = await prisma().user.create({ data: { email: "owner@example.test", name: "Owner" } });
  const [small, large] = [await fill(owner, 100), await fill(owner, 10_000)];
  await pool().query("VACUUM ANALYZE");
  const headers = new Headers({ cookie: `authjs.session-token=${(await startSession(owner.id)).token}` });
  const api = appRouter.createCaller(() => createContext({ headers }));
  const listing =
    (orgId: string, expected: number, more: object = {}) =>
    async () =>
      assert.equal((await api.member.list({ orgId, ...more })).items.length, expected);

  await compare(
    "A page of 50 members, one call at a time",
    {
      "100 members: first page": listing(small, 50),
      "10,000 members: first page": listing(large, 50),
      "10,000 members: last page": listing(large, 50, { cursor: "10000-09950" }),
      "10,000 members: search that many match": listing(large, 50, { search: "person a" }),
      "10,000 members: search for the last one": listing(large, 1, { search: "10000-10000@" }),
    },
    { rounds: 5, seconds: 0.7, concurrency: 1 },
  );
}
