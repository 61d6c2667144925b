import type { Test, Tree } from "./condition";
import { isMeRef, type Me } from "./me";
import type { Row } from "./model";

/** `undefined` means that the record lacks a field that would decide it. That never grants. */
export type Predicate = (row: Row, caller: Me) => boolean | undefined;

const instant = (value: unknown): number => new Date(value as string).getTime();

function compileComparison({ column, operator, value }: Test): (actual: unknown, caller: Me) => boolean {
  if (isMeRef(value)) {
    const key = value.$me;
    if (operator === "in") return (actual, caller) => caller.teamIds.includes(actual as string);
    if (operator === "has")
      return (actual, caller) => caller[key] !== null && (actual as unknown[]).includes(caller[key]);
    return (actual, caller) => actual === caller[key];
  }
  const normal = column.type === "DateTime" ? instant : (operand: unknown): unknown => operand;
  if (operator === "in") {
    const allowed = new Set((value as unknown[]).map(normal));
    return (actual) => allowed.has(actual);
  }
  const expected = normal(value) as number;
  return {
    null: () => false,
    equals: (actual: unknown) => actual === expected,
    has: (actual: unknown) => (actual as unknown[]).includes(expected),
    lt: (actual: unknown) => (actual as number) < expected,
    lte: (actual: unknown) => (actual as number) <= expected,
    gt: (actual: unknown) => (actual as number) > expected,
    gte: (actual: unknown) => (actual as number) >= expected,
  }[operator];
}

function compileTest(test: Test): Predicate {
  const { field, column, operator } = test;
  const compare = compileComparison(test);
  const isDate = column.type === "DateTime";
  return (row, caller) => {
    const actual = row[field];
    if (actual === undefined) return undefined;
    if (actual === null) return operator === "null";
    if (column.list && !Array.isArray(actual)) return undefined;
    if (!isDate) return compare(actual, caller);
    const time = instant(actual);
    return isNaN(time) ? undefined : compare(time, caller);
  };
}

export function compilePredicate(tree: Tree): Predicate {
  if (tree.kind === "test") return compileTest(tree);
  if (tree.kind === "not") {
    const inner = compilePredicate(tree.of);
    return (row, caller) => {
      const result = inner(row, caller);
      return result === undefined ? undefined : !result;
    };
  }
  if (tree.kind === "is") {
    const inner = compilePredicate(tree.of);
    return (row, caller) => {
      const related = row[tree.field];
      return related === undefined ? undefined : related !== null && inner(related as Row, caller);
    };
  }
  const parts = tree.of.map(compilePredicate);
  const decisive = tree.kind === "any";
  return (row, caller) => {
    let result: boolean | undefined = !decisive;
    for (const part of parts) {
      const outcome = part(row, caller);
      if (outcome === decisive) return decisive;
      if (outcome === undefined) result = undefined;
    }
    return result;
  };
}
