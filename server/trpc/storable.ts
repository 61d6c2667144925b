import { badInput } from "../errors";

const deepest = 32;

/** Postgres stores neither NUL nor half a surrogate pair. Checked once here, no schema can forget it. */
export function assertStorable(value: unknown, field = "input", depth = 0): void {
  if (typeof value === "string" && (value.includes("\0") || !value.isWellFormed())) {
    throw badInput("This holds a character that cannot be stored.", field);
  }
  if (typeof value !== "object" || value === null) return;
  if (depth > deepest) throw badInput("This is nested too deeply.", field);
  for (const [key, part] of Object.entries(value)) {
    assertStorable(key, field);
    assertStorable(part, depth === 0 ? key : field, depth + 1);
  }
}
