import type { Change } from "@/server/db/change-access";
import { failureOf } from "@/server/db/failure";
import { badInput } from "@/server/errors";
import { slugTaken, type Org } from "./create";

const settingsSelect = { name: true, slug: true, requireSecondFactor: true } as const;

export async function updateOrg(
  { tx, orgId: id, record }: Change,
  { name, slug, requireSecondFactor }: Partial<Omit<Org, "id"> & { requireSecondFactor: boolean }>,
): Promise<Org> {
  const before = await tx.organization.findFirstOrThrow({ where: { id }, select: settingsSelect });
  const after = await tx.organization
    .update({ where: { id }, data: { name, slug, requireSecondFactor }, select: settingsSelect })
    .catch((error: unknown) => {
      throw failureOf(error) === "duplicate" ? slugTaken() : error;
    });
  record({ action: "org.update", target: { id, name: after.name }, before, after });
  return { id, name: after.name, slug: after.slug };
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
