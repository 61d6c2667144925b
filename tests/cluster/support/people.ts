import { randomUUID } from "node:crypto";
import { hash } from "@node-rs/argon2";
import type pg from "pg";

import { mintToken } from "@/server/auth/token";
import { api, ok } from "./client";

export const password = "correct horse battery";

// People are made in SQL, because a thousand sign-ins would spend their time hashing passwords.
export async function newSession(db: pg.Pool, userId: string) {
  const [id, { token, hash }] = [randomUUID(), mintToken()];
  await db.query(
    `INSERT INTO "Session" (id, "tokenHash", "userId", "expiresAt") VALUES ($1, $2, $3, now() + interval '1 day')`,
    [id, hash, userId],
  );
  return { id, headers: { cookie: `authjs.session-token=${token}` } };
}

export async function newUser(db: pg.Pool) {
  const id = randomUUID();
  const email = `${id}@example.test`;
  await db.query(`INSERT INTO "User" (id, email, name) VALUES ($1, $2, 'Someone')`, [id, email]);
  await db.query(`INSERT INTO "Password" ("userId", hash) VALUES ($1, $2)`, [
    id,
    await hash(password, { memoryCost: 1024 }),
  ]);
  return { id, email, headers: (await newSession(db, id)).headers };
}

/** An organization, its Owner, and a role that may read teams. */
export async function newOrg(db: pg.Pool, site: string) {
  const owner = await newUser(db);
  const { mutate } = api(site, owner.headers);
  const {
    id: orgId,
    slug,
    name,
  } = await ok(mutate("org.create", { name: `Acme ${randomUUID().slice(0, 8)}` }));
  const { id: roleId } = await ok(mutate("role.create", { orgId, name: "Reader", scopes: ["read:team"] }));
  async function admit(userId: string) {
    const id = randomUUID();
    await db.query(
      `WITH member AS (INSERT INTO "Membership" (id, "orgId", "userId") VALUES ($1, $2, $3))
       INSERT INTO "MembershipRole" ("membershipId", "orgId", "roleId") VALUES ($1, $2, $4)`,
      [id, orgId, userId, roleId],
    );
    return id;
  }
  return { orgId, slug, name, owner, roleId, admit };
}

export type Org = Awaited<ReturnType<typeof newOrg>>;
