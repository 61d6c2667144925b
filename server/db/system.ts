// For jobs. No request can become this caller: it is not on the context, and ESLint restricts the import.
import { Access, nobody } from "@/lib/access";
import { catalogue } from "@/lib/scopes";
import type { Db } from ".";
import { guardClient } from "./guarded/client";
import { tenantPrisma } from "./tenant";

/** Holds every scope and may write reserved fields, in one organization only. */
export function systemDb(orgId: string): Db {
  const access = new Access(catalogue, { orgId, me: nobody, scopes: [...catalogue.rules.keys()] });
  return guardClient({
    kind: "system",
    access,
    actor: { id: null, name: "The system" },
    prisma: tenantPrisma(),
  }) as Db;
}
