import type { Scenario } from "./scenario";
import type { World } from "./world";

export type Input = (
  data: Pick<Scenario, "world" | "acme" | "people" | "teams" | "as">,
) => object | Promise<object>;

/** `statuses` has a column for each of viewer, author, editor, publisher, admin and owner. */
export type Row = [path: string, about: string, statuses: string, input: Input, options?: { audited?: true }];

/** What a resource tells the tests that try every procedure. Each `cases.ts` under tests/ exports one as `cases`. */
export interface Cases {
  /** What each built-in role gets. */
  table: Row[];
  /** Its mutations that leave no entry in the audit log. */
  unaudited: string[];
  /** The id of a record in Globex, by its router's name. */
  foreign(world: World): Promise<Record<string, string>>;
  /** The input that a procedure needs beside `orgId` and `id`, by its path. */
  besideId?(world: World): Record<string, object>;
}

export const resourceCases = Object.values(
  import.meta.glob<Cases>("../**/cases.ts", { eager: true, import: "cases" }),
);
