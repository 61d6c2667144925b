import type { Model, Row } from "@/lib/access/model";
import { notFound } from "../../errors";
import { allowOnly, delegateOf, type Args, type Caller } from "./caller";
import { pinsId, readFilter, splitUnique } from "./filter";
import { aggregates, checkColumns, checkHaving } from "./ordering";
import { missingScope, nounOf } from "./refusal";
import { checkList, listKeys, planSelection, selectionKeys } from "./selection";
import { viewOf, type View } from "./view";

function readableView({ access }: Caller, model: Model, where: unknown): View {
  const view = viewOf(access, model, pinsId(where));
  if (view.rules.length === 0) throw missingScope(access, view.permission);
  return view;
}

/** Everything but the selection. Prisma finds a cursor's row outside the filter, so that row must be readable too. */
async function listArgs(caller: Caller, view: View, args: Args): Promise<Args> {
  checkList(view, args);
  const { orderBy, take, skip, distinct, cursor } = args;
  const cursorRow = cursor === undefined ? undefined : splitUnique(view.model, cursor);
  const cursorIsReadable =
    !cursorRow ||
    (await delegateOf(caller, view.model).count({ where: readFilter(view, cursorRow.filter) })) > 0;
  const query = {
    where: readFilter(view, args.where, cursorIsReadable),
    orderBy,
    take,
    skip,
    distinct,
    cursor: cursorRow?.selector,
  };
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== undefined));
}

export async function findMany(caller: Caller, model: Model, args: Args): Promise<Row[]> {
  allowOnly("findMany", args, [...listKeys, "cursor", ...selectionKeys]);
  const view = readableView(caller, model, args.where);
  const selection = planSelection(view, args);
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
    for (const key of columnKeys) checkColumns(view, args[key]);
    checkHaving(view, args.having);
    return delegateOf(caller, model)[operation]({ ...args, ...(await listArgs(caller, view, args)) });
  };
}

export const count = summary("count", ["select"]);
export const aggregate = summary("aggregate", aggregates);
export const groupBy = summary("groupBy", ["by", ...aggregates]);
