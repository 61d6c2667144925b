import { isPlainObject } from "@/lib/access/model";
import { forbidden } from "../../errors";
import { UnsafeQueryError } from "./caller";
import { asObject, checkOperand } from "./filter";
import { assertOpen, rowsShowing, viewOf, type View } from "./view";

export const aggregates = ["_count", "_avg", "_sum", "_min", "_max"];

/** `["a", "b"]`, `"a"` or `{ a: true, b: true }`: every column that is named must be open. */
export function checkColumns(view: View, names: unknown): void {
  if (names === undefined || typeof names === "boolean") return;
  for (const name of isPlainObject(names)
    ? Object.keys(names).filter((key) => names[key] !== false && names[key] !== undefined)
    : ([names].flat() as string[])) {
    if (name !== "_all") assertOpen(view, name);
  }
}

export function checkOrder(view: View, orderBy: unknown): void {
  for (const [key, value] of [orderBy ?? []]
    .flat()
    .flatMap((part) => Object.entries(asObject("orderBy", part)))) {
    const relation = view.model.relations.get(key);
    if (aggregates.includes(key)) checkColumns(view, value);
    else if (!relation) assertOpen(view, key);
    else {
      // Postgres would sort by related rows that the caller cannot read, too.
      const related = viewOf(view.access, relation.model);
      if (rowsShowing(related, relation.theirKeys) !== true) {
        throw forbidden(`You cannot sort by ${key}, because you cannot read all of them.`);
      }
      checkColumns(view, relation.ownKeys);
      // A list can be sorted only by its count.
      if (!relation.list) checkOrder(related, value);
    }
  }
}

export function checkHaving(view: View, having: unknown): void {
  for (const [key, value] of [having ?? []]
    .flat()
    .flatMap((part) => Object.entries(asObject("having", part)))) {
    checkOperand(key, value);
    if (key === "AND" || key === "OR" || key === "NOT") checkHaving(view, value);
    else if (view.model.columns.has(key)) assertOpen(view, key);
    else throw new UnsafeQueryError(`"having" takes only columns, and "${key}" is not one.`);
  }
}
