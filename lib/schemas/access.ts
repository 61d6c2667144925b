import { z } from "zod";
import { catalogue, type Permission } from "../scopes";
import { id, orgInput } from "./common";

const permission = z
  .string()
  .refine(
    (name) => catalogue.rules.get(name)?.permission === name,
    "Give a scope as action:resource, with no variant.",
  )
  .transform((name) => name as Permission);

export const explainInput = orgInput.extend({ memberId: id, scope: permission, recordId: id.optional() });
