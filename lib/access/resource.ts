import { parseCondition, type Tree } from "./condition";
import type {
  ActionDeclaration,
  Companion,
  PermissionOf,
  ResourceOptions,
  ScopeDeclaration,
  ScopeKey,
} from "./declaration";
import { compilePredicate, type Predicate } from "./evaluate";
import type { Model, Row } from "./model";
import { checkKeys, compileRule, identityFields, reaches, type Rule } from "./rule";

export interface Action {
  readonly name: string;
  readonly permission: string;
  readonly from?: Tree;
  readonly isReady: Predicate;
  readonly set: () => Row;
}

export interface Resource<
  Name extends string = string,
  M extends Model = Model,
  Scopes = unknown,
  ActionName extends string = string,
  Companions extends Companion = Companion,
  Stamped extends string = string,
  ReadOnly extends boolean = boolean,
> {
  readonly name: Name;
  readonly label: string;
  readonly titleField?: string;
  readonly model?: M;
  readonly rules: readonly Rule[];
  readonly actions: ReadonlyMap<string, Action>;
  /** `update`, and each custom scope that only names fields, such as `move:post`: an update answers to them all. */
  readonly updatePermissions: readonly string[];
  /** Every column that holds user ids. */
  readonly userIds: readonly string[];
  readonly stamps: Row;
  readonly readOnly: ReadOnly;
  readonly companions: readonly Companions[];
  /** For the compiler only. */
  readonly types?: { scopes: Scopes; action: ActionName; stamped: Stamped };
}

const resourceKeys = [
  "label",
  "titleField",
  "userIds",
  "model",
  "scopes",
  "actions",
  "reserved",
  "stamps",
  "readOnly",
  "companions",
];

function within<Result>(name: string, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    throw new Error(`${name}: ${(error as Error).message}`, { cause: error });
  }
}

function checkVariant(rule: Rule, rules: readonly Rule[]): void {
  const plain = rules.find(({ scope }) => scope === rule.permission);
  if (!plain) throw new Error(`Declare the plain scope ${rule.permission} too.`);
  const extra = [...rule.fields].find((field) => !reaches(plain, field));
  if (extra)
    throw new Error(
      `It reaches "${extra}", which ${plain.scope} does not. A plain scope covers its variants.`,
    );
}

function compileAction(
  name: string,
  declaration: ActionDeclaration<Model>,
  model: Model | undefined,
): Action {
  checkKeys(declaration, ["scope", "from", "set"]);
  const { scope, from, set } = declaration;
  if (!model) throw new Error("An action needs the resource's `model`.");
  const values = (): Row => (typeof set === "function" ? (set as () => Row)() : set);
  const stray = Object.keys(values()).find(
    (field) => !model.columns.has(field) || identityFields.includes(field),
  );
  if (stray) throw new Error(`It cannot set "${stray}".`);
  const tree = from && parseCondition(model, from);
  return {
    name,
    permission: scope,
    from: tree,
    isReady: tree ? compilePredicate(tree) : () => true,
    set: values,
  };
}

/** Declares a resource's scopes. A mistake in them throws here, when the module loads. */
export function defineResource<
  const Name extends string,
  const Scopes extends Record<keyof Scopes, ScopeDeclaration<M>>,
  M extends Model = never,
  ActionName extends string = never,
  const Companions extends Companion = never,
  Stamped extends string = never,
  ReadOnly extends boolean = false,
>(
  name: Name,
  declaration: ResourceOptions<M> & {
    readonly scopes: Scopes & NoInfer<Record<Exclude<keyof Scopes, ScopeKey<Name>>, never>>;
    readonly actions?: Record<ActionName, NoInfer<ActionDeclaration<M, PermissionOf<keyof Scopes>>>>;
    readonly companions?: readonly Companions[];
    readonly stamps?: Record<Stamped, unknown>;
    readonly readOnly?: ReadOnly;
  },
): Resource<Name, M, Scopes, ActionName, Companions, Stamped, ReadOnly> {
  within(name, () => checkKeys(declaration, resourceKeys));
  const { model, stamps = {}, readOnly = false, companions = [] } = declaration;
  if (model && !identityFields.every((field) => model.columns.has(field))) {
    throw new Error(`${model.name} needs an id and an orgId to be a resource.`);
  }
  const actions = Object.entries((declaration.actions ?? {}) as Record<string, ActionDeclaration<Model>>).map(
    ([key, action]) => within(`The action ${key} of ${name}`, () => compileAction(key, action, model)),
  );
  const declared = [...(declaration.reserved ?? []), ...Object.keys(stamps)];
  const toUsers = [...(model?.relations.values() ?? [])].filter(
    (relation) => relation.model.name === "User" && !relation.list,
  );
  const userIds = [...toUsers.flatMap(({ ownKeys }) => ownKeys), ...(declaration.userIds ?? [])];
  const unknown = [...declared, ...userIds].find((field) => !model?.columns.has(field));
  if (unknown) throw new Error(`${name} names "${unknown}", which is not one of its fields.`);
  const setByActions = actions.flatMap((action) => Object.keys(action.set()));
  const reserved = [...identityFields, "createdAt", "updatedAt", ...declared, ...setByActions];

  const rules = Object.entries(declaration.scopes as Record<string, ScopeDeclaration<Model>>).map(
    ([scope, entry]) => within(scope, () => compileRule(scope, entry, model, reserved)),
  );
  for (const rule of rules) {
    if (rule.permission !== `${rule.action}:${name}`)
      throw new Error(`${rule.scope} is not a scope of ${name}.`);
    within(rule.scope, () => checkVariant(rule, rules));
  }
  const orphan = actions.find(({ permission }) => !rules.some(({ scope }) => scope === permission));
  if (orphan)
    throw new Error(`The action ${orphan.name} needs ${orphan.permission}, which ${name} does not declare.`);

  const writesFields = ({ scope, permission, action, fields }: Rule): boolean =>
    scope === permission &&
    !["read", "create", "update"].includes(action) &&
    fields.size > 0 &&
    !actions.some((other) => other.permission === permission);

  return {
    name,
    label: declaration.label ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " "),
    titleField: declaration.titleField,
    model,
    rules,
    actions: new Map(actions.map((action) => [action.name, action])),
    updatePermissions: [`update:${name}`, ...rules.filter(writesFields).map(({ scope }) => scope)],
    userIds,
    stamps,
    readOnly: readOnly as ReadOnly,
    companions,
  };
}
