import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";

// The project's own configuration, less the rules that need files to exist.
const eslint = new ESLint({ overrideConfig: [typescript.configs.disableTypeChecked as never] });

async function isRefused(filePath: string, code: string) {
  const [result] = await eslint.lintText(code, { filePath });
  expect(result?.fatalErrorCount).toBe(0);
  return result!.messages.some(
    ({ ruleId }) => ruleId === "scopekit/boundaries" || ruleId === "no-restricted-imports",
  );
}

const feature = "server/features/invoice/router.ts";

test.for([
  ["lib/x.ts", 'import { log } from "@/server/log";'],
  ["lib/x.ts", 'import fs from "node:fs";'],
  ["server/x.ts", 'import { Can } from "../components/access";'],
  ["components/x.ts", 'import { appRouter } from "@/server/router";'],
  ["components/x.ts", 'import type { Db } from "@/server/db";'],
  ["app/x/page.tsx", 'import { prisma } from "@/server/db/unrestricted";'],
  [feature, 'import { prisma } from "../../db/unrestricted";'],
  [feature, 'export * from "@/server/db/tenant.ts";'],
  [feature, 'await import("@/server/auth/../db/unrestricted");'],
  [feature, 'import { PrismaClient } from "@/server/db/generated/client";'],
  [feature, 'import pg from "pg";'],
  [feature, 'import { memberDb } from "@/server/db";'],
  [feature, 'import { systemDb } from "@/server/db/system";'],
  [feature, 'import { changeAccess } from "@/server/db/change-access";'],
  [feature, 'import { t } from "@/server/trpc/init";'],
  [feature, 'import { initTRPC } from "@trpc/server";'],
  [feature, 'import NextAuth from "next-auth";'],
  [feature, 'import { postRouter } from "../post/router";'], // example
])("%s may not have: %s", async ([file, code]) => {
  expect(await isRefused(file!, code!)).toBe(true);
});

test.for([
  ["components/x.ts", 'import type { AppRouter } from "@/server/router";'],
  [feature, 'import { orgProcedure } from "@/server/trpc";'],
  ["server/jobs/x.ts", 'import { systemDb } from "../db/system";'],
])("%s may have: %s", async ([file, code]) => {
  expect(await isRefused(file!, code!)).toBe(false);
});
