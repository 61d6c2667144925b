export interface Column {
  /** Prisma's scalar type, or "Enum". */
  readonly type: string;
  readonly nullable: boolean;
  readonly list: boolean;
}

export interface Relation {
  readonly model: Model;
  readonly list: boolean;
  /** The columns that join the two rows. Following a relation reveals their values. */
  readonly ownKeys: readonly string[];
  readonly theirKeys: readonly string[];
}

/** What the engine knows of a Prisma model. `lib/generated/models.ts` has one for each. */
export interface Model<Name extends string = string, Columns = unknown, Links = unknown> {
  readonly name: Name;
  readonly columns: ReadonlyMap<string, Column>;
  readonly relations: ReadonlyMap<string, Relation>;
  /** Each unique key by the name that a Prisma `where` gives it. */
  readonly uniques: ReadonlyMap<string, readonly string[]>;
  /** For the compiler only. */
  readonly types?: { columns: Columns; links: Links };
}

export type ColumnsOf<M extends Model> = NonNullable<M["types"]>["columns"];
export type LinksOf<M extends Model> = NonNullable<M["types"]>["links"];
export type ColumnName<M extends Model> = keyof ColumnsOf<M> & string;

export type Row = Readonly<Record<string, unknown>>;

/** The generator's output: tuples, because it is sent to the browser. */
export interface ModelData {
  columns: [name: string, type: string, nullable: boolean, list: boolean][];
  relations: [name: string, model: string, list: boolean, ownKeys: string[], theirKeys: string[]][];
  uniques: Record<string, readonly string[]>;
}

export function linkModels(data: Record<string, ModelData>): Record<string, Model> {
  const models: Record<string, Model & { relations: Map<string, Relation> }> = {};
  for (const [name, { columns, uniques }] of Object.entries(data)) {
    models[name] = {
      name,
      columns: new Map(columns.map(([field, type, nullable, list]) => [field, { type, nullable, list }])),
      relations: new Map(),
      uniques: new Map(Object.entries(uniques)),
    };
  }
  for (const [name, { relations }] of Object.entries(data)) {
    for (const [field, target, list, ownKeys, theirKeys] of relations) {
      const model = models[target];
      if (model) models[name]?.relations.set(field, { model, list, ownKeys, theirKeys });
    }
  }
  return models;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
