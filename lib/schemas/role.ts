import { z } from "zod";
import { catalogue } from "../scopes";
import { id, ids, line, recordInput } from "./common";

export const scope = z.string().refine((name) => catalogue.rules.has(name), {
  error: ({ input }) => `There is no scope "${String(input).slice(0, 80)}".`,
});

const usesRule = "Give a whole number of uses from 0 to 1,000,000,000.";
const limits = z
  .record(z.string(), z.int(usesRule).min(0, usesRule).max(1e9, usesRule))
  .superRefine((given, context) => {
    for (const name of Object.keys(given)) {
      const rule = catalogue.rules.get(name);
      if (!rule) context.addIssue(`There is no scope "${name.slice(0, 80)}".`);
      else if (rule.action === "read") context.addIssue(`Reading cannot be limited (${name}).`);
      else if (rule.permission !== name)
        context.addIssue(`Put the limit on ${rule.permission}: it counts all variants.`);
    }
  });

const fields = z.strictObject({
  name: line("a name", 60),
  scopes: z
    .array(scope)
    .max(2000)
    .transform((list) => [...new Set(list)]),
  inherits: ids(50).optional(),
  limits: limits.optional(),
});

export const createRoleInput = fields.extend({ orgId: id });
/** With `version`, the update is refused if someone else has changed the role since. */
export const updateRoleInput = fields.partial().extend({ orgId: id, id, version: z.int().optional() });
export const deleteRoleInput = recordInput.extend({ replacementId: id.optional() });
