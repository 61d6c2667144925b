import type { Catalogue, Limits } from "@/lib/access";
import { overLimit } from "../errors";
import type { Transaction } from "./unrestricted";

/** Whose uses are counted. Only a permission with a limit is. */
export interface Meter {
  readonly orgId: string;
  readonly userId: string;
  readonly limits: Limits;
}

type RawSql = Pick<Transaction, "$executeRaw">;

export const currentMonth = (): string => new Date().toISOString().slice(0, 7);

/** Counts uses, or throws 429. The row's lock makes concurrent requests take turns until `tx` ends. */
export async function consume(
  tx: RawSql,
  catalogue: Catalogue,
  { orgId, userId, limits }: Meter,
  permission: string,
  uses: number,
  month = currentMonth(),
): Promise<void> {
  const limit = limits[permission];
  if (limit === undefined || uses === 0) return;
  const counted =
    uses <= limit &&
    (await tx.$executeRaw`
      INSERT INTO "Usage" ("orgId", "userId", "scopeName", month, used)
      VALUES (${orgId}, ${userId}, ${permission}, ${month}, ${uses})
      ON CONFLICT ("orgId", "userId", "scopeName", month)
      DO UPDATE SET used = "Usage".used + excluded.used WHERE "Usage".used::bigint + excluded.used <= ${limit}`);
  if (!counted) {
    throw overLimit(
      `This would pass your limit of ${limit} a month for ${catalogue.nameOf(permission)}. It starts again on the 1st (UTC), or an admin can raise it.`,
    );
  }
}

export async function refund(
  tx: RawSql,
  { userId }: Meter,
  permission: string,
  month: string,
): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Usage" SET used = used - 1
    WHERE "userId" = ${userId} AND "scopeName" = ${permission} AND month = ${month} AND used > 0`;
}
