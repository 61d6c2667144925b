import type { Catalogue } from "./catalogue";
import { explainVerdict, type Explanation } from "./explain";
import type { Me } from "./me";
import type { Model, Row } from "./model";
import type { Holding } from "./roles";
import { overlapOf, type Rule } from "./rule";
import { anyOf, compileClause, toWhere, type Clause } from "./where";

export interface Subject {
  readonly orgId: string;
  readonly me: Me;
  readonly scopes: readonly string[];
  /** A second set of scopes, such as a key's. Only the rows and fields that both sets allow are allowed. */
  readonly within?: readonly string[];
  readonly sources?: Holding["sources"];
}

/** A record, or no argument at all. A record that is `undefined` or `null` is one that failed to load: it is refused. */
export type OptionalRecord = [] | [record: object | null | undefined];

const noRules: readonly Rule[] = [];

/** A plain scope covers its variants, so where it is held it stands alone. */
function rulesOf(catalogue: Catalogue, scopes: readonly string[]): Rule[] {
  const names = new Set(scopes);
  return [...catalogue.rules.values()].filter(
    ({ scope, permission }) => names.has(scope) && (scope === permission || !names.has(permission)),
  );
}

/** What one caller may do in one organization. */
export class Access<Permission extends string = string, Action extends string = string> {
  readonly orgId: string;
  readonly me: Me;
  private readonly sources?: Holding["sources"];
  private readonly held = new Map<string, readonly Rule[]>();

  constructor(
    readonly catalogue: Catalogue,
    { orgId, me, scopes, within, sources }: Subject,
  ) {
    this.orgId = orgId;
    this.me = me;
    this.sources = sources;
    const narrowing = within && rulesOf(catalogue, within);
    for (const rule of rulesOf(catalogue, scopes)) {
      const rules = narrowing
        ?.filter(({ permission }) => permission === rule.permission)
        .map((other) => overlapOf(rule, other)) ?? [rule];
      if (rules.length > 0) this.held.set(rule.permission, [...this.rules(rule.permission), ...rules]);
    }
  }

  /** With a record: may I, on this one? Without: do I hold the plain scope? */
  can(scope: Permission, ...record: OptionalRecord): boolean {
    return this.rules(scope).some((rule) => this.grants(rule, record));
  }

  /** The plain scope or any variant: for menus and guards. */
  canSome(scope: Permission): boolean {
    return this.held.has(scope);
  }

  /** May I run this custom action on the record, and is the record in a state for it? */
  canPerform(action: Action, record: object | null | undefined): boolean {
    const [name = "", resource] = action.split(":");
    const found = this.catalogue.resources
      .find((candidate) => candidate.name === resource)
      ?.actions.get(name);
    if (!found || !this.can(found.permission as Permission, record)) return false;
    return found.isReady(record as Row, this.me) === true;
  }

  /** The rows that `can` allows, as a Prisma filter for lists. By-id variants add nothing to it. */
  where(scope: Permission): { AND: object[] } {
    const model = this.catalogue.resourceOf(scope)?.model;
    if (!model) throw new Error(`${scope} has no model, so there are no rows to filter.`);
    const rows = this.rowsOf(
      model,
      this.rules(scope).filter((rule) => !rule.byId),
    );
    return { AND: [{ orgId: this.orgId }, toWhere(model, rows)] };
  }

  /** The fields of this record that I may read or write. Without a record, those of any record, as on a blank form. */
  fields(scope: Permission, ...record: OptionalRecord): string[] {
    const rules = this.fieldRules(scope).filter((rule) => record.length === 0 || this.grants(rule, record));
    return [...new Set(rules.flatMap((rule) => [...rule.fields]))];
  }

  /** `data` without the fields that I may not write, for handlers that would rather filter than refuse. */
  pickWritable<Data extends object>(scope: Permission, data: Data, ...record: OptionalRecord): Partial<Data> {
    const writable = this.fields(scope, ...record);
    return Object.fromEntries(
      Object.entries(data).filter(([field]) => writable.includes(field)),
    ) as Partial<Data>;
  }

  /** The answer of `can`, with the reasons in sentences. */
  explain(scope: Permission, ...record: OptionalRecord): Explanation {
    const held = this.rules(scope);
    const granting = held.filter((rule) => this.grants(rule, record));
    const kind = record.length === 0 ? "none" : this.isOurs(record[0]) ? "given" : "foreign";
    return explainVerdict(
      { wanted: this.catalogue.nameOf(scope), held, granting, record: kind },
      this.sources,
    );
  }

  /** The held rules of a permission. */
  rules(permission: string): readonly Rule[] {
    return this.held.get(permission) ?? noRules;
  }

  /** The held rules that can allow a field under a permission. For an update they include the likes of `move:post`. */
  fieldRules(permission: string): readonly Rule[] {
    const updates = this.catalogue.resourceOf(permission)?.updatePermissions;
    return updates?.[0] === permission ? updates.flatMap((name) => this.rules(name)) : this.rules(permission);
  }

  /** The rows that any of these rules covers. */
  rowsOf(model: Model, rules: readonly Rule[], exact = true): Clause {
    return anyOf(rules.map(({ when }) => (when ? compileClause(model, when, this.me, exact) : true)));
  }

  private grants(rule: Rule, record: OptionalRecord): boolean {
    if (record.length === 0) return rule.scope === rule.permission;
    return this.isOurs(record[0]) && rule.matches(record[0], this.me);
  }

  private isOurs(record: unknown): record is Row {
    if (typeof record !== "object" || record === null) return false;
    const { orgId } = record as Row;
    return orgId === undefined || orgId === this.orgId;
  }
}
