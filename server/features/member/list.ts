import type { z } from "zod";
import type { listMembersInput } from "@/lib/schemas/member";
import type { Db } from "@/server/db";
import { containing, pageQuery, toPage, type Page } from "@/server/db/paging";
import { roleIdsOf } from "@/server/db/roles";

export interface MemberView {
  id: string;
  userId: string;
  email: string;
  name: string;
  roleIds: string[];
  teamIds: string[];
  suspended: boolean;
  createdAt: Date;
}

type Filter = Omit<z.output<typeof listMembersInput>, "orgId" | "roleId"> & {
  roleId?: string | { in: string[] };
};

export async function listMembers(
  db: Db,
  { search, teamId, roleId, userIds, ...page }: Filter,
): Promise<Page<MemberView>> {
  const where = {
    ...(search && { searchText: containing(search) }),
    ...(userIds && { userId: { in: userIds } }),
    ...(teamId && { teams: { some: { teamId } } }),
    ...(roleId && { roles: { some: { roleId } } }),
  };
  const rows = await db.membership.findMany({
    ...pageQuery(page, "asc", where),
    include: { user: true, roles: true, teams: true },
  });
  const members = rows.map((row) => ({
    id: row.id,
    userId: row.userId,
    email: row.user?.email ?? "",
    name: row.user?.name ?? "",
    roleIds: roleIdsOf(row),
    teamIds: row.teams.map((seat) => seat.teamId),
    suspended: row.suspendedAt !== null,
    createdAt: row.createdAt,
  }));
  return toPage(members, page);
}
