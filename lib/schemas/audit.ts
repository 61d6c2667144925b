import { z } from "zod";
import { id, instant, listInput } from "./common";

export const listAuditInput = listInput.extend({
  /** A whole action, such as "role.update", or a kind, such as "role". */
  action: z.string().max(100).optional(),
  actorId: id.optional(),
  keyId: id.optional(),
  targetId: id.optional(),
  from: instant.optional(),
  /** A bare date means the end of that day, in UTC. */
  to: instant.optional(),
});
