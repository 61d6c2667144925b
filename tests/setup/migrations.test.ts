import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { catalogue } from "@/lib/scopes";
import { diffSchema, withTenantPolicies } from "@/scripts/postgres/schema-diff";
import { listMigrations, migrate, migrationsFolder } from "@/server/db/migrate";
import { connect, directConfig } from "@/server/db/pool";
import { prepareDatabase } from "@/server/db/prepare";
import { prisma } from "@/server/db/unrestricted";
import { createDatabase, runSql } from "../support/databases";
import { scenario } from "../support/scenario";

const schema = readFileSync("prisma/schema.prisma", "utf8");

async function emptyDatabase() {
  const database = await createDatabase(inject("server"));
  onTestFinished(async () => void (await database.drop()));
  return database.url;
}

test("the migrations build exactly what schema.prisma describes", async () => {
  expect(await diffSchema(process.env.DATABASE_URL!, schema), "Run `npm run migration -- <name>`").toBe("");
});

test("a new model with an orgId gets its policy in its migration", async () => {
  const models = "model Note {\n id String @id\n orgId String\n}\nmodel Flag {\n id String @id\n}";
  const sql = withTenantPolicies(await diffSchema(process.env.DATABASE_URL!, `${schema}\n${models}`));
  expect(sql).toContain('CREATE TABLE "Flag"');
  expect(sql.match(/scopekit_tenant_table.*/g)).toEqual([`scopekit_tenant_table('"Note"');`]);
});

test("instances that start together migrate once, into Prisma's ledger", async () => {
  const connectionString = await emptyDatabase();
  await Promise.all([1, 2, 3].map(() => prepareDatabase({ connectionString })));
  const expected = (await listMigrations(migrationsFolder)).map((name) => ({
    name,
    checksum: createHash("sha256")
      .update(readFileSync(`${migrationsFolder}/${name}/migration.sql`, "utf8").replaceAll("\r", ""))
      .digest("hex"),
  }));
  expect(
    await runSql(
      connectionString,
      "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1",
    ),
  ).toEqual(expected);
});

test("a failed migration is undone, an edited one is refused, and other line ends are no edit", async () => {
  const client = await connect({ connectionString: await emptyDatabase() });
  const folder = mkdtempSync(path.join(tmpdir(), "scopekit-migrations-"));
  onTestFinished(() => client.end().then(() => rmSync(folder, { recursive: true })));
  mkdirSync(path.join(folder, "1_first"));
  const run = (sql: string | Buffer) => (
    writeFileSync(path.join(folder, "1_first/migration.sql"), sql),
    migrate(client, folder)
  );

  await expect(run("CREATE TABLE a ();\nnonsense;")).rejects.toThrow(
    /1_first failed and was undone: syntax error/,
  );
  await run("CREATE TABLE a ();\n");
  await run("\uFEFFCREATE TABLE a ();\r\n");
  await run(Buffer.from("\uFEFFCREATE TABLE a ();\r\n", "utf16le"));
  await expect(run("CREATE TABLE b ();\n")).rejects.toThrow(/1_first was edited/);
});

scenario(
  "the Scope table and the built-in roles follow the code at every start",
  async ({ as, acme, globex, memberWith }) => {
    const member = await memberWith(["read:role"]);
    await prisma().scope.create({
      data: {
        name: "fly:kite",
        label: "",
        description: "",
        roles: { create: { orgId: acme.id, roleId: member.roleId } },
      },
    });
    const key = await as("owner").apiKey.create({ orgId: acme.id, name: "Old", scopes: ["read:role"] });
    await prisma().apiKey.updateMany({ data: { scopes: { push: "fly:kite" } } });
    await prisma().roleLimit.create({
      data: { orgId: acme.id, roleId: member.roleId, scopeName: "fly:kite", perMonth: 1 },
    });
    await prisma().scope.delete({ where: { name: "read:audit" } });
    await prisma().role.delete({ where: { id: globex.roles.editor } });

    await prepareDatabase(directConfig());
    expect((await prisma().scope.findMany()).map(({ name }) => name).sort()).toEqual(
      [...catalogue.rules.keys()].sort(),
    );
    expect((await as(member).org.get({ orgId: acme.id })).scopes).toEqual(["read:role"]);
    expect((await as(member).access.usage({ orgId: acme.id })).items).toEqual([]);
    expect((await as("owner").apiKey.list({ orgId: acme.id })).items).toMatchObject([
      { id: key.id, scopes: ["read:role"] },
    ]);
    expect((await as("outsider").role.list({ orgId: globex.id })).items.map(({ key }) => key)).toContain(
      "editor",
    );
  },
);
