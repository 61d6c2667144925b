import type { z } from "zod";
import type { createApiKeyInput } from "@/lib/schemas/api-key";
import { catalogue } from "@/lib/scopes";
import { hashToken, mintToken } from "@/server/auth/token";
import { assertCovers, type Change } from "@/server/db/change-access";
import { notFound } from "@/server/errors";

/** The secret is given once: only its hash is kept. */
export async function createKey(
  change: Change,
  input: z.output<typeof createApiKeyInput>,
): Promise<{ id: string; name: string; scopes: string[]; secret: string }> {
  const { tx, orgId, actor } = change;
  const { name, scopes } = input;
  // A key shares its holder's limits and teams, so only its scopes can be too much.
  assertCovers(actor, { ...actor, scopes, roleKeys: [] }, "You cannot give a key this much");
  // The prefix lets a secret scanner know it.
  const secret = `skit_${mintToken().token}`;
  const expiresAt = input.expiresAt ? new Date(input.expiresAt) : null;
  const { id } = await tx.apiKey.create({
    data: {
      orgId,
      holderId: actor.id,
      name,
      scopes,
      expiresAt,
      secretHash: hashToken(secret),
      hint: secret.slice(-4),
    },
  });
  change.record({
    action: "apiKey.create",
    target: { id, name },
    after: { scopes: scopes.map((scope) => catalogue.nameOf(scope)), expiresAt },
  });
  return { id, name, scopes, secret };
}

/** Anyone's key, an Owner's too: whoever finds a leaked key must be able to stop it. */
export async function revokeKey({ tx, orgId, record }: Change, id: string): Promise<{ id: string }> {
  const key = await tx.apiKey.findFirst({ where: { orgId, id } });
  if (!key) throw notFound("key");
  await tx.apiKey.deleteMany({ where: { orgId, id } });
  record({
    action: "apiKey.revoke",
    target: key,
    before: { scopes: key.scopes.map((scope) => catalogue.nameOf(scope)) },
  });
  return { id };
}
