import { z } from "zod";
import { catalogue, type Permission } from "../scopes";
import { id, listInput, orgInput, search } from "./common";

const permission = z
  .string()
  .refine(
    (name) => catalogue.rules.get(name)?.permission === name,
    "Give a scope as action:resource, with no variant.",
  )
  .transform((name) => name as Permission);

export const explainInput = orgInput.extend({ memberId: id, scope: permission, recordId: id.optional() });
export const whoCanInput = listInput.extend({ scope: permission, recordId: id.optional() });
export const recordsInput = listInput.extend({ scope: permission, search });
export const viewAsInput = orgInput.extend({ roleId: id });
