import { Access, nobody } from "@/lib/access";
import { catalogue, type AppAccess, type AppResource } from "@/lib/scopes";
import type { PrismaClient } from "./generated/client";
import { guardClient } from "./guarded/client";
import type { GuardedClient } from "./guarded/types";
import { tenantPrisma } from "./tenant";
import type { Meter } from "./usage";

/** The type of `ctx.db`. */
export type Db = GuardedClient<AppResource, PrismaClient>;

export function memberDb(access: AppAccess, meter: Meter): Db {
  return guardClient({ kind: "member", access, meter, prisma: tenantPrisma() }) as Db;
}

/** An organization as someone who is signed out may see it: the scopes whose `roles` name "visitor". */
export function visitorDb(orgId: string): Db {
  const access = new Access(catalogue, { orgId, me: nobody, scopes: catalogue.scopesOf("visitor") });
  return guardClient({ kind: "visitor", access, prisma: tenantPrisma() }) as Db;
}
