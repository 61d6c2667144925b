import type { Db } from "@/server/db";
import { badInput } from "@/server/errors";

/** For columns that hold user ids: no foreign key can say "a member of this organization". */
export async function assertMembers(db: Db, field: string, userIds: readonly string[]): Promise<void> {
  if (userIds.length === 0) return;
  const found = await db.$queryRaw<unknown[]>`SELECT 1 FROM "Membership" WHERE "userId" = ANY(${userIds})`;
  if (found.length < new Set(userIds).size)
    throw badInput("Choose among the members of this organization.", field);
}
