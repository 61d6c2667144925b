// The types of `ctx.db`: Prisma's own, with what a rule may hide made optional.
import type { ScopesOf } from "@/lib/access/catalogue";
import type { Companion } from "@/lib/access/declaration";
import type { ColumnName, LinksOf, Model } from "@/lib/access/model";
import type { Resource } from "@/lib/access/resource";
import type { Prisma } from "../generated/client";
import type { RawClient } from "./caller";

type ModelOf<Owner extends Resource | Companion> = NonNullable<Owner["model"]>;
type Owners<R extends Resource> = R | R["companions"][number];

type HiddenBy<Declaration, M extends Model> = Declaration extends {
  readonly fields: readonly (infer Shown)[];
}
  ? Exclude<ColumnName<M>, Shown | "id" | "orgId">
  : Declaration extends { readonly except: readonly (infer Hidden)[] }
    ? Hidden
    : never;

/** The columns of a model that some read rule leaves out. */
type Hideable<Owner extends Resource | Companion, M extends Model> = Owner extends { readonly model?: M }
  ? [ModelOf<Owner>] extends [never]
    ? never
    : HiddenBy<Owner extends Resource ? ScopesOf<Owner>[keyof ScopesOf<Owner> & `read:${string}`] : Owner, M>
  : never;

type Linked<R extends Resource, Link, Value> = Link extends (infer M extends Model)[]
  ? Redacted<R, M, Value>
  : Link extends Model
    ? Redacted<R, Link, Value> | null
    : never;

type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

export type Redacted<R extends Resource, M extends Model, Result> = Result extends (infer Item)[]
  ? Redacted<R, M, Item>[]
  : Result extends object
    ? Flatten<
        {
          [Key in Exclude<keyof Result, Hideable<Owners<R>, M>>]: Key extends keyof LinksOf<M>
            ? Linked<R, LinksOf<M>[Key], Result[Key]>
            : Result[Key];
        } & { [Key in keyof Result & Hideable<Owners<R>, M>]?: Result[Key] }
      >
    : Result;

type Operation =
  | "findMany"
  | "findFirst"
  | "findFirstOrThrow"
  | "findUnique"
  | "findUniqueOrThrow"
  | "createManyAndReturn"
  | "update"
  | "updateManyAndReturn"
  | "delete"
  | "create"
  | "upsert";

type ArgsOf<D, Op extends Operation | "createMany"> = Prisma.Args<D, Op>;
type Returns<R extends Resource, M extends Model, D, A, Op extends Operation> = Prisma.PrismaPromise<
  Redacted<R, M, Prisma.Result<D, A, Op>>
>;
type Method<R extends Resource, M extends Model, D, Op extends Operation, Args = ArgsOf<D, Op>> = <
  A extends Args,
>(
  args: Prisma.SelectSubset<A, Args>,
) => Returns<R, M, D, A, Op>;
type ListMethod<R extends Resource, M extends Model, D, Op extends Operation> = <A extends ArgsOf<D, Op>>(
  args?: Prisma.SelectSubset<A, ArgsOf<D, Op>>,
) => Returns<R, M, D, A, Op>;

type Reads<R extends Resource, M extends Model, D> = Pick<
  D,
  keyof D & ("count" | "aggregate" | "groupBy")
> & {
  [Op in "findMany" | "findFirst" | "findFirstOrThrow"]: ListMethod<R, M, D, Op>;
} & { [Op in "findUnique" | "findUniqueOrThrow"]: Method<R, M, D, Op> };

/** A new row: columns only, and `ctx.db` fills in the organization and the stamps. */
type NewRow<Owner extends Resource, D> =
  Exclude<ArgsOf<D, "createMany">["data"], unknown[]> extends infer Data
    ? Omit<Data, "orgId" | NonNullable<Owner["types"]>["stamped"]> & Partial<Data>
    : never;
type With<Args, Key extends string, Value> = Omit<Args, Key> & Record<Key, Value>;

type Writes<R extends Resource, Owner extends Resource, D, M extends Model = ModelOf<Owner>> = Pick<
  D,
  keyof D & ("updateMany" | "deleteMany")
> & { [Op in "update" | "updateManyAndReturn" | "delete"]: Method<R, M, D, Op> } & {
  create: Method<R, M, D, "create", With<ArgsOf<D, "create">, "data", NewRow<Owner, D>>>;
  createManyAndReturn: Method<
    R,
    M,
    D,
    "createManyAndReturn",
    With<ArgsOf<D, "createManyAndReturn">, "data", NewRow<Owner, D>[]>
  >;
  createMany(args: {
    data: NewRow<Owner, D> | NewRow<Owner, D>[];
    skipDuplicates?: boolean;
  }): Prisma.PrismaPromise<{ count: number }>;
  upsert: Method<R, M, D, "upsert", With<ArgsOf<D, "upsert">, "create", NewRow<Owner, D>>>;
  /** Runs a custom action on one record. `data` may hold the fields that the action's scope names. */
  perform<A extends Partial<Omit<ArgsOf<D, "update">, "where">> = object>(
    action: NonNullable<Owner["types"]>["action"],
    where: ArgsOf<D, "update">["where"],
    args?: A,
  ): Returns<R, M, D, A, "update">;
};

type Key<Owner extends Resource | Companion> = Uncapitalize<ModelOf<Owner>["name"]>;

type Delegates<R extends Resource, Client> = {
  readonly [Owner in Owners<R> as Key<Owner> & keyof Client]: Reads<
    R,
    ModelOf<Owner>,
    Client[Key<Owner> & keyof Client]
  > &
    (Owner extends Resource
      ? Owner["readOnly"] extends true
        ? unknown
        : Writes<R, Owner, Client[Key<Owner> & keyof Client]>
      : unknown);
};

interface TransactionOptions {
  isolationLevel?: Prisma.TransactionIsolationLevel;
  maxWait?: number;
  timeout?: number;
}

export type GuardedClient<R extends Resource, Client> = Delegates<R, Client> &
  RawClient & {
    $transaction<Result>(
      work: (db: GuardedClient<R, Client>) => Promise<Result>,
      options?: TransactionOptions,
    ): Promise<Result>;
    $transaction<const Queries extends readonly Prisma.PrismaPromise<unknown>[]>(
      queries: Queries,
      options?: TransactionOptions,
    ): Promise<{ -readonly [Index in keyof Queries]: Awaited<Queries[Index]> }>;
  };
