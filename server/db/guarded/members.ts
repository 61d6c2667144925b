import { isPlainObject } from "@/lib/access/model";
import { badInput } from "../../errors";
import type { Caller } from "./caller";
import type { Write } from "./write-rules";

/**
 * A column that holds user ids may be given only the organization's members. No foreign key can say
 * that, since the row must outlive the membership.
 */
export async function assertMembers({ prisma, access }: Caller, writes: readonly Write[]): Promise<void> {
  for (const field of writes[0]?.resource.userIds ?? []) {
    const given = writes.flatMap(({ data }) =>
      isPlainObject(data[field]) ? Object.values(data[field]).flat() : data[field],
    );
    const ids = [...new Set(given.filter((id) => typeof id === "string" && id !== access.me.id))];
    if (ids.length === 0) continue;
    const found = await prisma.$queryRaw<unknown[]>`SELECT 1 FROM "Membership" WHERE "userId" = ANY(${ids})`;
    if (found.length < ids.length) throw badInput("Choose among the members of this organization.", field);
  }
}
