import type { Operator, Test, Tree } from "./condition";
import { isMeRef, type Me } from "./me";

const callerWords: Record<keyof Me, string> = {
  id: "the member",
  email: "the member's address",
  teamIds: "the member's teams",
};

const verbs: Record<Operator, readonly [holds: string, fails: string]> = {
  equals: ["is", "is not"],
  null: ["is empty", "is not empty"],
  in: ["is one of", "is not one of"],
  has: ["include", "do not include"],
  lt: ["is less than", "is not less than"],
  lte: ["is at most", "is not at most"],
  gt: ["is greater than", "is not greater than"],
  gte: ["is at least", "is not at least"],
};

/** `coauthorIds` becomes "coauthors", `editorNotes` "editor notes". */
export function fieldInWords(field: string): string {
  return field
    .replace(/(?<=.)Id(s?)$/, "$1")
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase();
}

function describeTest({ field, operator, value }: Test, owner: string, negated: boolean): string {
  const claim = `${owner}${fieldInWords(field)} ${verbs[operator][negated ? 1 : 0]}`;
  if (operator === "null") return claim;
  if (Array.isArray(value) && value.length > 0 && !negated)
    return claim.replace(/one of$/, value.length > 1 ? "either " : "") + value.join(" or ");
  return `${claim} ${isMeRef(value) ? callerWords[value.$me] : [value].flat().join(", ") || "nothing"}`;
}

export function describeCondition(tree: Tree, owner = "the ", nested = false): string {
  if (tree.kind === "test") return describeTest(tree, owner, false);
  if (tree.kind === "is") return describeCondition(tree.of, `${owner}${fieldInWords(tree.field)}'s `, nested);
  if (tree.kind === "not") {
    if (tree.of.kind === "test") return describeTest(tree.of, owner, true);
    return `it is not so that ${describeCondition(tree.of, owner, true)}`;
  }
  const words = tree.of
    .map((part) => describeCondition(part, owner, true))
    .join(tree.kind === "all" ? " and " : " or ");
  return nested ? `(${words})` : words;
}
