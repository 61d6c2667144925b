import { startSession } from "@/server/auth/sessions";
import { prisma } from "@/server/db/unrestricted";
import { addMember } from "@/server/features/member/changes";
import { insertOrg } from "@/server/features/org/create";

export const roleKeys = ["viewer", "author", "editor", "publisher", "admin", "owner"] as const;
export type RoleKey = (typeof roleKeys)[number];

export interface Person {
  id: string;
  email: string;
  name: string;
  /** Their membership of the organization that they were made in. */
  memberId: string;
  cookie: string;
}

export type Org = Awaited<ReturnType<typeof makeOrg>>;

export async function makeOrg(name: string) {
  const org = await insertOrg(prisma(), { name });
  const rows = await prisma().role.findMany({ where: { orgId: org.id } });
  return {
    ...org,
    roles: Object.fromEntries(rows.map(({ key, id }) => [key, id])) as Record<RoleKey, string>,
  };
}

export async function makePerson(name: string, org?: Org, roleIds: string[] = []): Promise<Person> {
  const { id, email } = await prisma().user.create({ data: { name, email: `${name}@example.test` } });
  const memberId = org ? await addMember(prisma(), org.id, id, roleIds) : "";
  return { id, email, name, memberId, cookie: `authjs.session-token=${(await startSession(id)).token}` };
}

export async function emptyDatabase() {
  await prisma().$executeRaw`DELETE FROM "Organization"`;
  await prisma().$executeRaw`DELETE FROM "User"`;
  await prisma().$executeRaw`DELETE FROM "RateLimit"`;
  await prisma().$executeRaw`DELETE FROM "MailRequest"`;
  await prisma().$executeRaw`DELETE FROM graphile_worker._private_jobs`;
}

/** Acme has one member for each role and a second Author, the colleague. The outsider owns Globex. The loner has no organization. */
export async function makeWorld() {
  const [acme, globex] = [await makeOrg("Acme"), await makeOrg("Globex")];
  const people = {} as Record<RoleKey | "colleague" | "outsider" | "loner", Person>;
  for (const key of roleKeys) people[key] = await makePerson(key, acme, [acme.roles[key]]);
  people.colleague = await makePerson("colleague", acme, [acme.roles.author]);
  people.outsider = await makePerson("outsider", globex, [globex.roles.owner]);
  people.loner = await makePerson("loner");

  const team = (name: string, org: Org) => prisma().team.create({ data: { name, orgId: org.id } });
  const teams = {
    north: await team("North", acme),
    south: await team("South", acme),
    foreign: await team("Abroad", globex),
  };
  return { acme, globex, people, teams };
}

export type World = Awaited<ReturnType<typeof makeWorld>>;

/** Every row of every table that a request can change, to show that a refusal changed nothing. */
export async function snapshot(orgId?: string) {
  const tables = await prisma().$queryRaw<{ name: string }[]>`
    SELECT table_name::text AS name FROM information_schema.columns WHERE column_name = 'orgId' AND table_schema = 'public' ORDER BY 1`;
  const parts = [...tables.map(({ name }) => [name, "orgId"]), ["Organization", "id"]].map(
    ([name, key]) =>
      `SELECT '${name} ' || t::text AS row FROM "${name}" t WHERE $1::text IS NULL OR "${key}" = $1`,
  );
  return (await prisma().$queryRawUnsafe<{ row: string }[]>(parts.join(" UNION ALL "), orgId ?? null))
    .map(({ row }) => row)
    .sort();
}
