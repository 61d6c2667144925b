import { z } from "zod";
import { future, id, line } from "./common";
import { scope } from "./role";

export const createApiKeyInput = z.strictObject({
  orgId: id,
  name: line("a name", 60),
  scopes: z
    .array(scope)
    .min(1, "Choose at least one scope.")
    .max(2000)
    .transform((list) => [...new Set(list)].sort()),
  expiresAt: future.nullish(),
});
