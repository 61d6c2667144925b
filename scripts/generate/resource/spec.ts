import type { Field } from "./fields";
import type { Name } from "./names";

/** What the templates are filled from. */
export interface Spec {
  one: Name;
  many: Name;
  fields: Field[];
  /** The field that names a record, and that the list searches. */
  title?: Field;
  /** Identifiers for a record, its type, and the tests' named records: its own name, where that is free. */
  local: { record: string; type: string; fixture: string };
}

/** Source code, by its file. */
export type Files = Record<string, string>;

export const lines = <Item>(items: readonly Item[], line: (item: Item) => string): string =>
  items.map(line).join("\n");

/** An import of those names that `code` uses. */
export function importUsed(code: string, names: string[], from: string): string {
  const used = names.filter((name) =>
    new RegExp(`(?<![\\w."])${name}\\b(?![":])`).test(code.replace(/"[^"\n]*"/g, '""')),
  );
  return used.length > 0 ? `import { ${used.join(", ")} } from "${from}";\n` : "";
}
