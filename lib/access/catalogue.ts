import type { PermissionOf } from "./declaration";
import type { Resource } from "./resource";
import { nameOf, type Rule } from "./rule";

export interface Catalogue<R extends Resource = Resource> {
  readonly resources: readonly R[];
  /** Every scope, by its name. */
  readonly rules: ReadonlyMap<string, Rule>;
  /** The resource that a scope belongs to. */
  resourceOf(scope: string): Resource | undefined;
  /** A scope's label and name, for messages. */
  nameOf(scope: string): string;
  /** The scopes that name this role in their `roles`. */
  scopesOf(roleKey: string): string[];
}

export type ScopesOf<R extends Resource> = NonNullable<R["types"]>["scopes"];
export type ScopeIn<R extends Resource> = R extends unknown
  ? unknown extends ScopesOf<R>
    ? string
    : keyof ScopesOf<R> & string
  : never;
export type PermissionIn<R extends Resource> = PermissionOf<ScopeIn<R>>;
export type ActionIn<R extends Resource> = R extends unknown
  ? `${NonNullable<R["types"]>["action"]}:${R["name"]}`
  : never;

function assertDistinct(names: readonly string[]): void {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`The catalogue has ${repeated} twice.`);
}

export function defineCatalogue<R extends Resource>(resources: readonly R[]): Catalogue<R> {
  assertDistinct(resources.map(({ name }) => `the resource ${name}`));
  assertDistinct(
    resources
      .flatMap((resource) => [resource, ...resource.companions])
      .flatMap(({ model }) => (model ? `rules for ${model.name}` : [])),
  );
  const all = resources.flatMap((resource) => resource.rules);
  const unsafe = all.find(
    ({ roles, action }) => roles.includes("visitor") && action !== "read" && action !== "create",
  );
  if (unsafe) throw new Error(`${unsafe.scope}: a visitor can only read and create.`);

  const rules = new Map(all.map((rule) => [rule.scope, rule]));
  const owners = new Map(
    resources.flatMap((resource) => resource.rules.map(({ scope }) => [scope, resource] as const)),
  );
  return {
    resources,
    rules,
    resourceOf: (scope) => owners.get(scope),
    nameOf(scope) {
      const rule = rules.get(scope);
      return rule ? nameOf(rule) : scope;
    },
    scopesOf: (roleKey) => all.filter(({ roles }) => roles.includes(roleKey)).map(({ scope }) => scope),
  };
}
