import { describeCondition } from "./describe";
import type { Holding } from "./roles";
import { nameOf, type Rule } from "./rule";

export interface Explanation {
  readonly allowed: boolean;
  readonly reasons: string[];
}

/** The outcome of one evaluation. This file only puts it into words. */
export interface Verdict {
  /** The permission's label and name. */
  readonly wanted: string;
  readonly held: readonly Rule[];
  readonly granting: readonly Rule[];
  readonly record: "none" | "given" | "foreign";
}

function grantOf(rule: Rule, sources: Holding["sources"] | undefined): string {
  const [first, ...inherited] = sources?.get(rule.scope) ?? [];
  const chain = inherited.map((name) => ` inherits ${name}, which`).join("");
  return `${first ? `The role ${first}` : "A role"}${chain} grants ${nameOf(rule)}`;
}

export function explainVerdict(
  { wanted, held, granting, record }: Verdict,
  sources?: Holding["sources"],
): Explanation {
  if (granting.length > 0) {
    const reasons = granting.map(
      (rule) => `${grantOf(rule, sources)}${rule.when ? `, and here ${describeCondition(rule.when)}` : ""}.`,
    );
    return { allowed: true, reasons };
  }
  if (record === "foreign")
    return { allowed: false, reasons: ["There is no such record in this organization."] };
  if (held.length === 0) return { allowed: false, reasons: [`No role grants ${wanted} or a part of it.`] };

  const reasons = held.map((rule) => {
    const limit = rule.when
      ? `where ${describeCondition(rule.when)}`
      : rule.byId
        ? "by id"
        : "for some fields";
    return `${grantOf(rule, sources)}, but only ${limit}.${record === "given" ? " This record does not match." : ""}`;
  });
  return { allowed: false, reasons: [...reasons, `No role grants ${wanted}, which covers every record.`] };
}
