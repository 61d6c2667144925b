import type { Change } from "@/server/db/change-access";
import { failureOf } from "@/server/db/failure";
import { badInput } from "@/server/errors";
import { orgSelect, slugTaken, type Org } from "./create";

export async function updateOrg(
  { tx, orgId: id, record }: Change,
  { name, slug }: { name?: string; slug?: string },
): Promise<Org> {
  const before = await tx.organization.findFirstOrThrow({
    where: { id },
    select: { name: true, slug: true },
  });
  const org = await tx.organization
    .update({ where: { id }, data: { name, slug }, select: orgSelect })
    .catch((error: unknown) => {
      throw failureOf(error) === "duplicate" ? slugTaken() : error;
    });
  record({ action: "org.update", target: org, before, after: { name: org.name, slug: org.slug } });
  return org;
}

/** Foreign keys take everything else with it, the audit log too. */
export async function deleteOrg(
  { tx, orgId: id }: Change,
  name: string | undefined,
): Promise<{ id: string }> {
  const { count } = await tx.organization.deleteMany({ where: { id, ...(name !== undefined && { name }) } });
  if (count === 0) throw badInput("This is not the organization's name.", "name");
  return { id };
}
