import type { Model, Row } from "@/lib/access/model";
import { allowOnly, atomically, delegateOf, type Args, type Caller } from "./caller";
import { assertMembers } from "./members";
import { outsideRules } from "./refusal";
import { selectionKeys } from "./selection";
import { planWrite, resolveValues, writableResource, type Write } from "./write-rules";
import { countRows, findRefusal, metered, planReturning } from "./write-steps";

export function planCreate(caller: Caller, model: Model, given: unknown): Write {
  const resource = writableResource(caller, model);
  const stamps = resolveValues(caller, resource.stamps);
  const write = planWrite(caller, model, `create:${resource.name}`, given, stamps);
  return { ...write, data: { ...stamps, ...write.data, orgId: caller.access.orgId } };
}

/** The rule is tested on the rows as Postgres stored them, defaults and relations included, and then undone if it fails. */
async function insertChecked(caller: Caller, write: Write, writes: Write[], args: Args): Promise<Row[]> {
  const { model } = write;
  const rows = await delegateOf(caller, model).createManyAndReturn({
    ...args,
    data: writes.map(({ data }) => data),
  });
  const created = { id: { in: rows.map(({ id }) => id) } };
  if (write.allowed === true || (await countRows(caller, model, created, write.allowed)) === rows.length)
    return rows;
  throw (
    (await findRefusal(caller, write, created, rows.length)) ??
    outsideRules(caller.access, write.permission, model, write.rules)
  );
}

/** Neighbours that write the same fields answer to the same rule, and go in as one statement. */
function runsOf(writes: Write[]): [Write, ...Write[]][] {
  const ruleKey = (write: Write): string =>
    write.allowed === true ? "" : `:${[...write.rowsByField.keys()].sort().join()}`;
  const runs: [Write, ...Write[]][] = [];
  for (const write of writes) {
    const last = runs.at(-1);
    if (last && ruleKey(last[0]) === ruleKey(write)) last.push(write);
    else runs.push([write]);
  }
  return runs;
}

export async function createManyAndReturn(caller: Caller, model: Model, args: Args): Promise<Row[]> {
  allowOnly("create", args, ["data", "skipDuplicates", ...selectionKeys]);
  const writes = [args.data].flat().map((data) => planCreate(caller, model, data));
  const returning = planReturning(caller, model, args, true);
  const { skipDuplicates } = args;
  await assertMembers(caller, writes);

  async function insert(inner: Caller): Promise<Row[]> {
    const rows: Row[][] = [];
    for (const run of runsOf(writes))
      rows.push(await insertChecked(inner, run[0], run, { skipDuplicates, select: returning.select }));
    return rows.flat();
  }
  const needsCheck = writes.some(({ allowed }) => allowed !== true);
  const uses = writes[0]?.uses ?? [];
  const rows = await metered(
    caller,
    uses,
    (inner) => (needsCheck ? atomically(inner, insert) : insert(inner)),
    ({ length }) => length,
  );
  return returning.finish(caller, rows);
}

export async function createMany(caller: Caller, model: Model, args: Args): Promise<{ count: number }> {
  allowOnly("createMany", args, ["data", "skipDuplicates"]);
  return { count: (await createManyAndReturn(caller, model, { ...args, select: { id: true } })).length };
}

export async function create(caller: Caller, model: Model, args: Args): Promise<Row | undefined> {
  allowOnly("create", args, ["data", ...selectionKeys]);
  return (await createManyAndReturn(caller, model, { ...args, data: [args.data] }))[0];
}
