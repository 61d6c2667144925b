import type { Condition } from "./condition";
import type { MeRef } from "./me";
import type { ColumnName, ColumnsOf, Model } from "./model";

/** `update:post:own-draft` gives `update:post`. */
export type PermissionOf<Scope> = Scope extends `${infer Action}:${infer Name}:${string}`
  ? `${Action}:${Name}`
  : Scope;

export type ScopeKey<Name extends string> = `${string}:${Name}` | `${string}:${Name}:${string}`;

export interface ScopeDeclaration<M extends Model> {
  readonly label: string;
  readonly description: string;
  /** Keys of the built-in roles that hold it, or "visitor" for people who are signed out. */
  readonly roles?: readonly string[];
  /** The rows that a variant covers. */
  readonly when?: Condition<M>;
  /** Only these fields. A read may name a path inside a JSON column: "profile.bio". */
  readonly fields?: readonly (ColumnName<M> | `${ColumnName<M>}.${string}`)[];
  /** Every field but these. */
  readonly except?: readonly ColumnName<M>[];
  /** A read variant that opens a record by its id, and adds nothing to lists. */
  readonly byId?: boolean;
}

type Values<M extends Model> = {
  readonly [Field in ColumnName<M>]?:
    | ColumnsOf<M>[Field]
    | MeRef<"id" | "email">
    | (ColumnsOf<M>[Field] extends number ? { increment: number } : never);
};

/** A change that `ctx.db.<model>.perform(name, { id })` makes. */
export interface ActionDeclaration<M extends Model, Permission = string> {
  readonly scope: Permission;
  /** The state that the row must be in. */
  readonly from?: Condition<M>;
  readonly set: Values<M> | (() => Values<M>);
}

export interface ResourceOptions<M extends Model> {
  /** Its heading in the role editor, as in "Posts". */
  readonly label?: string;
  readonly model?: M;
  /** The field that names a record in the audit log and the access explorer. */
  readonly titleField?: ColumnName<M>;
  /** Fields that only an action, or a scope that names them in `fields`, may write. */
  readonly reserved?: readonly ColumnName<M>[];
  /** Columns that hold user ids and have no relation to User to show it. They take only members' ids. */
  readonly userIds?: readonly ColumnName<M>[];
  /** Values set on every create. These fields are reserved too. */
  readonly stamps?: Values<M>;
  /** `ctx.db` refuses writes: they have invariants, which the feature's own code keeps. */
  readonly readOnly?: boolean;
}

/** A model with no scopes of its own, which the resource's plain read scope opens. */
export interface Companion {
  readonly model: Model;
  readonly fields?: readonly string[];
}
