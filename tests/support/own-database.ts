// Runs before each test file: a migrated database and a mail folder that no other file sees.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, inject } from "vitest";
import { disconnect } from "@/server/db/prepare";
import { createDatabase } from "./databases";

const database = await createDatabase(inject("server"), inject("template"));
const outbox = await mkdtemp(path.join(tmpdir(), "scopekit-mail-"));
Object.assign(process.env, { DATABASE_URL: database.url, MAIL_URL: `file:${outbox}` });

afterAll(async () => {
  await disconnect();
  await database.drop();
  await rm(outbox, { recursive: true, force: true });
});
