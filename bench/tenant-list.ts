// What row-level security and the rules cost a 20-row list. Every contender returns the same rows and columns.
import assert from "node:assert/strict";
import { createAccess } from "@/lib/access";
import { memberDb, type Db } from "@/server/db";
import { tenantRoleSql } from "@/server/db/tenant-pool";
import { pool, prisma } from "@/server/db/unrestricted";
import { compare, type Contenders } from "./support/measure";

const orgs = 100;
const postsEach = 2000;
const orgOf = (turn: number): string => `org-${turn % orgs}`;
const user = { id: "reader", email: "reader@example.test" };

async function fill(): Promise<void> {
  await pool().query(`
    INSERT INTO "User" (id, email, name) VALUES ('reader', 'reader@example.test', 'Reader');
    INSERT INTO "Organization" (id, slug, name) SELECT 'org-' || n, 'org-' || n, 'Org' FROM generate_series(0, ${orgs - 1}) n;
    INSERT INTO "Post" (id, "orgId", title, body, status, "authorId", "editorNotes")
    SELECT lpad(n::text, 36, '0'), 'org-' || n % ${orgs}, 'Post ' || n, repeat('Some text. ', 20),
      (ARRAY['draft', 'review', 'published'])[n / ${orgs} % 3 + 1]::"PostStatus", CASE WHEN n / ${orgs} % 7 = 0 THEN 'reader' END, 'Notes'
    FROM generate_series(1, ${orgs * postsEach}) n;
    ANALYZE`);
}

async function compareFor(role: string, scopes: string[], rule: object): Promise<void> {
  const page = { orderBy: { id: "desc" }, take: 20 } as const;
  const byHand = (orgId: string) => ({ ...page, where: { orgId, ...rule }, omit: { editorNotes: true } });
  const accesses = Array.from({ length: orgs }, (_, turn) =>
    createAccess(user, { orgId: orgOf(turn), scopes, teamIds: [] }),
  );
  // Made anew for each call, as it is for each request.
  const dbOf = (turn: number): Db => memberDb({ access: accesses[turn % orgs]! });
  const enter = `SELECT set_config('role', ${tenantRoleSql}, true), set_config('scopekit.org_id', $1, true)`;

  const lists = {
    "plain Prisma, filtered by hand": (turn: number) => prisma().post.findMany(byHand(orgOf(turn))),
    "ctx.db: rules and row-level security": (turn: number) => dbOf(turn).post.findMany(page),
    "the usual recipe: set_config in a transaction": (turn: number) =>
      prisma().$transaction(async (tx) => {
        await tx.$executeRawUnsafe(enter, orgOf(turn));
        return tx.post.findMany(byHand(orgOf(turn)));
      }),
  };
  const expected = await Promise.all(accesses.map((_, turn) => prisma().post.findMany(byHand(orgOf(turn)))));
  const contenders: Contenders = {};
  for (const [name, list] of Object.entries(lists)) {
    for (const [turn, rows] of expected.entries()) assert.deepEqual(await list(turn), rows);
    contenders[name] = async (turn) =>
      assert.equal((await list(turn))[19]?.id, expected[turn % orgs]?.[19]?.id ?? "missing");
  }
  await compare(`20 of ${orgs * postsEach} posts, as ${role}, 8 at a time`, contenders, {
    rounds: 9,
    seconds: 1.5,
    concurrency: 8,
  });
}

export async function run(): Promise<void> {
  await fill();
  await compareFor("a Viewer", ["read:post:published"], { status: "published" });
  await compareFor("an Author", ["read:post:published", "read:post:own"], {
    OR: [{ status: "published" }, { authorId: user.id }, { coauthorIds: { has: user.id } }],
  });
}
