import type { Catalogue } from "@/lib/access";
import type { Model } from "@/lib/access/model";
import { asTenant } from "../tenant-pool";
import { atomically, clientKey, UnsafeQueryError, type Args, type Caller } from "./caller";
import { deleteMany, deleteOne, perform, update, updateMany, updateManyAndReturn, upsert } from "./changes";
import { create, createMany, createManyAndReturn } from "./creates";
import { asObject } from "./filter";
import { aggregate, count, findFirst, findMany, findUnique, groupBy, orNotFound } from "./reads";
import { noRules } from "./view";

/** Every operation that exists on `ctx.db`. Nothing reaches Prisma by another way. */
const operations: Record<string, (caller: Caller, model: Model, args: Args) => Promise<unknown>> = {
  findMany,
  findFirst,
  findFirstOrThrow: orNotFound(findFirst),
  findUnique,
  findUniqueOrThrow: orNotFound(findUnique),
  count,
  aggregate,
  groupBy,
  create,
  createMany,
  createManyAndReturn,
  update,
  updateMany,
  updateManyAndReturn,
  upsert,
  delete: deleteOne,
  deleteMany,
};

type Work = (caller: Caller) => PromiseLike<unknown>;

/** Runs when awaited, as Prisma's promises do, so that `$transaction([...])` can run it instead. */
class LazyQuery implements Promise<unknown> {
  readonly [Symbol.toStringTag] = "PrismaPromise";
  #result?: Promise<unknown>;

  constructor(
    private readonly caller: Caller,
    private readonly work: Work,
  ) {}

  run(caller = this.caller): Promise<unknown> {
    if (caller.access !== this.caller.access)
      throw new UnsafeQueryError("A transaction takes only its own client's queries.");
    return (this.#result ??= asTenant(caller.access.orgId, () => this.work(caller)));
  }

  then: Promise<unknown>["then"] = (onResult, onError) => this.run().then(onResult, onError);
  catch: Promise<unknown>["catch"] = (onError) => this.run().catch(onError);
  finally: Promise<unknown>["finally"] = (onEnd) => this.run().finally(onEnd);
}

function guardModel(caller: Caller, model: Model): object {
  const delegate: Record<string, unknown> = {
    perform: (name: unknown, where: unknown, args: unknown) =>
      new LazyQuery(caller, (inner) => perform(inner, model, name, where, args)),
  };
  for (const [name, operation] of Object.entries(operations)) {
    delegate[name] = (args: unknown = {}) =>
      new LazyQuery(caller, (inner) => operation(inner, model, asObject(name, args)));
  }
  return delegate;
}

function transaction(caller: Caller, work: unknown, options?: object): Promise<unknown> {
  async function run(inner: Caller): Promise<unknown> {
    if (typeof work === "function") return (work as (db: unknown) => unknown)(guardClient(inner));
    const results: unknown[] = [];
    for (const query of work as unknown[]) {
      if (!(query instanceof LazyQuery))
        throw new UnsafeQueryError("$transaction takes a function, or a list of ctx.db queries.");
      results.push(await query.run(inner));
    }
    return results;
  }
  return asTenant(caller.access.orgId, () => atomically(caller, run, options));
}

function rawSql(caller: Caller, method: "$queryRaw" | "$executeRaw") {
  return (sql: TemplateStringsArray, ...values: unknown[]) =>
    new LazyQuery(caller, ({ kind, prisma }) => {
      if (kind === "visitor")
        throw new UnsafeQueryError("A visitor's client runs no raw SQL, which row rules do not bind.");
      return prisma[method](sql, ...values);
    });
}

function findModel(catalogue: Catalogue, key: string): Model | undefined {
  for (const resource of catalogue.resources) {
    for (const { model } of [resource, ...resource.companions])
      if (model && clientKey(model) === key) return model;
  }
  return undefined;
}

/** Prisma's interface, held to the caller's organization, rows and fields. `types.ts` describes the result. */
export function guardClient(caller: Caller): unknown {
  function member(key: string): unknown {
    if (key === "$transaction")
      return (work: unknown, options?: object) => transaction(caller, work, options);
    if (key === "$queryRaw" || key === "$executeRaw") return rawSql(caller, key);
    const model = findModel(caller.access.catalogue, key);
    if (model) return guardModel(caller, model);
    if (key.endsWith("RawUnsafe"))
      throw new UnsafeQueryError(
        `Use the tagged template ${key.replace("Unsafe", "")}, which keeps values out of the SQL.`,
      );
    if (/^[a-z]/.test(key) && !(key in Object.prototype) && key in caller.prisma) throw noRules(key);
    return undefined;
  }
  const members = new Map<string, unknown>();
  return new Proxy(Object.create(null) as object, {
    get(_, key): unknown {
      if (typeof key !== "string") return undefined;
      if (!members.has(key)) members.set(key, member(key));
      return members.get(key);
    },
  });
}
