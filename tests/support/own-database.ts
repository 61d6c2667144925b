// Runs before each test file: a migrated database and a mail folder that no other file sees. A worker's
// files follow one another under the same name, so that its warm clients and its settings stay good.
import { mkdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, inject } from "vitest";
import { singleton } from "@/server/singleton";
import { createDatabase, newDatabaseName } from "./databases";

const name = singleton("testDatabase", newDatabaseName)();
const database = await createDatabase(inject("server"), inject("template"), name);
const outbox = path.join(tmpdir(), `${name}-mail`);
await mkdir(outbox);
Object.assign(process.env, { DATABASE_URL: database.url, MAIL_URL: `file:${outbox}` });

afterAll(async () => {
  await database.drop();
  await rm(outbox, { recursive: true, force: true });
});
