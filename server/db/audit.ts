import type { Prisma } from "./generated/client";
import type { Transaction } from "./unrestricted";

export interface Actor {
  /** A user's id. Null for a job. */
  readonly id: string | null;
  readonly name: string;
  readonly key?: { readonly id: string; readonly name: string };
}

export interface Deed {
  /** The target's kind and what happened to it, as in "role.update". */
  readonly action: string;
  readonly target: { readonly id: string; readonly name?: string };
  readonly before?: object;
  readonly after?: object;
}

const asJson = (value: object | undefined): Prisma.InputJsonValue | undefined =>
  value &&
  (JSON.parse(
    JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part)),
  ) as object);

/** Takes the change's own transaction, so that there is never one without the other. */
export async function writeAudit(
  tx: Transaction,
  orgId: string,
  actor: Actor,
  deeds: readonly Deed[],
): Promise<void> {
  const by = {
    orgId,
    actorId: actor.id,
    actorName: actor.name,
    keyId: actor.key?.id,
    keyName: actor.key?.name,
  };
  await tx.auditEntry.createMany({
    data: deeds.map(({ action, target, before, after }) => ({
      ...by,
      action,
      targetId: target.id,
      targetName: target.name,
      before: asJson(before),
      after: asJson(after),
    })),
  });
}
