// Runs before each test file of this folder: adds the tables of its schema to the file's database.
import { readFileSync } from "node:fs";
import { beforeEach, inject } from "vitest";
import { diffSchema, withTenantPolicies } from "@/scripts/postgres/schema-diff";
import { directConfig } from "@/server/db/pool";
import { prepareDatabase } from "@/server/db/prepare";
import { pool } from "@/server/db/unrestricted";
import { singleton } from "@/server/singleton";
import { createDatabase } from "../support/databases";
import { emptyTables } from "./harness";

const tablesSql = singleton("policyTables", async () => {
  const empty = await createDatabase(inject("server"));
  return diffSchema(empty.url, readFileSync("tests/policy/schema.prisma", "utf8")).finally(empty.drop);
});
await pool().query(withTenantPolicies(await tablesSql()));
await prepareDatabase(directConfig());

beforeEach(async () => void (await emptyTables()));
