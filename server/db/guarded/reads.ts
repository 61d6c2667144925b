import type { Model, Row } from "@/lib/access/model";
import { negate } from "@/lib/access/where";
import { notFound } from "../../errors";
import { allowOnly, delegateOf, type Args, type Caller } from "./caller";
import { pinsId, readFilter, splitUnique } from "./filter";
import { aggregates, checkColumns, checkHaving } from "./ordering";
import { missingScope, nounOf } from "./refusal";
import { checkList, listKeys, planSelection, selectionKeys, wholeRow } from "./selection";
import { notOpen, rowsShowing, viewOf, type View } from "./view";

function readableView({ access }: Caller, model: Model, where: unknown): View {
  const view = viewOf(access, model, pinsId(where));
  if (view.rules.length === 0) throw missingScope(access, view.permission);
  return view;
}

/** Prisma finds a cursor's row outside the filter, so that row must be readable in its own right. */
async function cursorOf(
  caller: Caller,
  model: Model,
  cursor: unknown,
  sortedBy: string[],
): Promise<Args | false> {
  const { selector, filter } = splitUnique(model, cursor);
  const view = viewOf(caller.access, model, pinsId(filter));
  const where = readFilter(view, filter, rowsShowing(view, sortedBy));
  return (await delegateOf(caller, model).count({ where })) > 0 && selector;
}

/** Everything but the selection. `checkMore` names further columns that the query looks at on every row. */
async function listArgs(
  caller: Caller,
  view: View,
  args: Args,
  checkMore?: (view: View) => void,
): Promise<Args> {
  const noting = { ...view, partlyOpen: new Set<string>() };
  checkList(noting, args);
  checkMore?.(noting);
  // A column that only some readable rows show will do, if the filter leaves only such rows.
  const partly = [...noting.partlyOpen];
  for (const column of partly) {
    const where = readFilter(view, args.where, negate(rowsShowing(view, [column])));
    if (await delegateOf(caller, view.model).findFirst({ where, select: { id: true } }))
      throw notOpen(column);
  }
  const cursor =
    args.cursor === undefined ? undefined : await cursorOf(caller, view.model, args.cursor, partly);
  const rows = cursor !== false && (partly.length === 0 || rowsShowing(view, partly));
  const query: Record<string, unknown> = { where: readFilter(view, args.where, rows) };
  for (const key of ["orderBy", "take", "skip", "distinct"])
    if (args[key] !== undefined) query[key] = args[key];
  return cursor ? { ...query, cursor } : query;
}

export async function findMany(caller: Caller, model: Model, args: Args): Promise<Row[]> {
  allowOnly("findMany", args, [...listKeys, "cursor", ...selectionKeys]);
  const view = readableView(caller, model, args.where);
  const selection = selectionKeys.some((key) => key in args) ? planSelection(view, args) : wholeRow(view);
  const rows = await delegateOf(caller, model).findMany({
    ...(await listArgs(caller, view, args)),
    select: selection.select,
  });
  return rows.map((row) => selection.redact(row)).filter((row) => row !== null);
}

export async function findFirst(caller: Caller, model: Model, args: Args): Promise<Row | null> {
  const [row] = await findMany(caller, model, { ...args, take: Number(args.take) < 0 ? -1 : 1 });
  return row ?? null;
}

export async function findUnique(caller: Caller, model: Model, args: Args): Promise<Row | null> {
  allowOnly("findUnique", args, ["where", ...selectionKeys]);
  return findFirst(caller, model, { ...args, where: splitUnique(model, args.where).filter });
}

export function orNotFound(
  find: typeof findFirst,
): (caller: Caller, model: Model, args: Args) => Promise<Row> {
  return async (caller, model, args) => {
    const row = await find(caller, model, args);
    if (!row) throw notFound(nounOf(model));
    return row;
  };
}

/** `count`, `aggregate` and `groupBy`, each with the arguments that name its columns. */
function summary(operation: "count" | "aggregate" | "groupBy", columnKeys: string[]) {
  const otherKeys = ["where", "orderBy", "take", "skip", operation === "groupBy" ? "having" : "cursor"];
  return async (caller: Caller, model: Model, args: Args): Promise<unknown> => {
    allowOnly(operation, args, [...otherKeys, ...columnKeys]);
    const view = readableView(caller, model, args.where);
    const list = await listArgs(caller, view, args, (noting) => {
      for (const key of columnKeys) checkColumns(noting, args[key]);
      checkHaving(noting, args.having);
    });
    const rest = Object.entries(args).filter(([key]) => key !== "cursor");
    return delegateOf(caller, model)[operation]({ ...Object.fromEntries(rest), ...list });
  };
}

export const count = summary("count", ["select"]);
export const aggregate = summary("aggregate", aggregates);
export const groupBy = summary("groupBy", ["by", ...aggregates]);
