import type { AppResource } from "@/lib/scopes";
import { visitorAccess } from "@/lib/visitor";
import type { PrismaClient } from "./generated/client";
import type { Caller } from "./guarded/caller";
import { guardClient } from "./guarded/client";
import type { GuardedClient } from "./guarded/types";
import { tenantPrisma } from "./tenant";

/** The type of `ctx.db`. */
export type Db = GuardedClient<AppResource, PrismaClient>;

export function memberDb(member: Pick<Caller, "access" | "meter" | "actor" | "viewingAs">): Db {
  return guardClient({ ...member, kind: "member", prisma: tenantPrisma() }) as Db;
}

/** An organization as someone who is signed out may see it: the scopes whose `roles` name "visitor". */
export function visitorDb(orgId: string): Db {
  return guardClient({ kind: "visitor", access: visitorAccess(orgId), prisma: tenantPrisma() }) as Db;
}
