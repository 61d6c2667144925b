import type { TRPCError } from "@trpc/server";
import type { Access } from "@/lib/access";
import { describeCondition, fieldInWords } from "@/lib/access/describe";
import type { Model } from "@/lib/access/model";
import { nameOf, type Rule } from "@/lib/access/rule";
import { forbidden } from "../../errors";

export const nounOf = (model: Model): string => fieldInWords(model.name);

export function missingScope(access: Access, permission: string): TRPCError {
  return forbidden(`You need the scope ${access.catalogue.nameOf(permission)}. Ask an admin.`);
}

export function unwritableField(field: string, where = ""): TRPCError {
  return forbidden(`You may not write the field ${field}${where}.`, field);
}

/** The caller holds only variants, and none covers the row. */
export function outsideRules(
  access: Access,
  permission: string,
  model: Model,
  rules: readonly Rule[],
): TRPCError {
  const held = rules.flatMap((rule) =>
    rule.when ? ` ${nameOf(rule)} applies only where ${describeCondition(rule.when)}.` : [],
  );
  return forbidden(
    `You need the scope ${access.catalogue.nameOf(permission)} for this ${nounOf(model)}.${held.join("")}`,
  );
}
