// Checks in memory. Every library holds the same 80 rules: 4 actions on each of 20 resources.
import assert from "node:assert/strict";
import { createMongoAbility, subject } from "@casl/ability";
import { createAccessControl } from "better-auth/plugins/access";
import { newEnforcer, newModelFromString } from "casbin";
import { Access, defineCatalogue } from "@/lib/access";
import { defineResource, me } from "@/lib/access/define";
import type { Resource } from "@/lib/access/resource";
import { models } from "@/lib/generated/models";
import { interleave, report, target } from "./support/measure";

const user = { id: "me", email: "me@example.test", teamIds: [] };

/** As a literal in source code would be. A string that is built at run time is slower to look up, in any library. */
const literal = (text: string): string => Object.keys({ [text]: 0 })[0] ?? "";

const resources = Array.from({ length: 20 }, (_, index) => literal(`thing-${index}`));

interface Row {
  orgId: string;
  authorId: string;
  status: string;
}

/** Each rule, in each library's words, and in plain code for the right answer. Nobody holds "archive". */
const rules = {
  read: {
    when: { status: "published" },
    casbin: "r.row.status == 'published'",
    holds: (row: Row) => row.status === "published",
  },
  create: { when: undefined, casbin: "true", holds: () => true },
  update: {
    when: { authorId: user.id, status: "draft" },
    casbin: "r.row.authorId == r.user && r.row.status == 'draft'",
    holds: (row: Row) => row.authorId === user.id && row.status === "draft",
  },
  delete: {
    when: { authorId: user.id },
    casbin: "r.row.authorId == r.user",
    holds: (row: Row) => row.authorId === user.id,
  },
};
const actions = Object.keys(rules) as (keyof typeof rules)[];

function scopekit(): Access {
  const words = { label: "", description: "" };
  const declared = resources.map((name) => {
    const scopes = Object.entries(rules).flatMap(([action, { when }]) => [
      [`${action}:${name}`, words],
      ...(when
        ? [
            [
              `${action}:${name}:some`,
              { ...words, when: "authorId" in when ? { ...when, authorId: me.id } : when },
            ],
          ]
        : []),
    ]);
    const model = { ...models.Post, name };
    return defineResource(name, {
      model,
      scopes: { ...Object.fromEntries(scopes), [`archive:${name}`]: words },
    }) as Resource;
  });
  const scopes = resources.flatMap((name) =>
    actions.map((action) => `${action}:${name}${rules[action].when ? ":some" : ""}`),
  );
  return new Access(defineCatalogue(declared), { orgId: "org", me: user, scopes });
}

async function casbin(withRows: boolean) {
  const enforcer = await newEnforcer(
    newModelFromString(`
      [request_definition]
      r = user, resource, action${withRows ? ", row" : ""}
      [policy_definition]
      p = role, resource, action${withRows ? ", rule" : ""}
      [role_definition]
      g = _, _
      [policy_effect]
      e = some(where (p.eft == allow))
      [matchers]
      m = r.resource == p.resource && r.action == p.action && g(r.user, p.role)${withRows ? " && eval(p.rule)" : ""}`),
  );
  await enforcer.addPolicies(
    resources.flatMap((name) =>
      actions.map((action) => ["member", name, action, ...(withRows ? [rules[action].casbin] : [])]),
    ),
  );
  await enforcer.addGroupingPolicy(user.id, "member");
  return enforcer;
}

let seed = 1;
const pick = <Item>(items: readonly Item[]): Item =>
  items[(seed = (seed * 48271) % 2147483647) % items.length] as Item;

const questions = Array.from({ length: 1024 }, () => {
  const [action, resource] = [pick([...actions, "archive"] as const), pick(resources)];
  const row = {
    orgId: "org",
    authorId: pick([user.id, "other"]),
    status: pick(["draft", "review", "published"]),
  };
  return {
    action,
    resource,
    scope: literal(`${action}:${resource}`),
    request: { [resource]: [action] },
    row: subject(resource, row),
    held: action !== "archive",
    allowed: action !== "archive" && rules[action].holds(row),
  };
});
type Question = (typeof questions)[number];

/** Each contender has a loop of its own, so that the compiler treats it as it would a real call site. */
type Pass = () => number;

function nanoseconds(pass: Pass): number {
  const start = performance.now();
  let [passes, wrong] = [0, 0];
  for (; performance.now() - start < 100; passes++) wrong += pass();
  assert.equal(wrong, 0);
  return ((performance.now() - start) * 1e6) / (passes * questions.length);
}

function passOf(check: (question: Question) => boolean, answer: "held" | "allowed", name: string): Pass {
  const loop = `/* ${name} */ return () => { let wrong = 0; for (const q of questions) if (check(q) !== q.${answer}) wrong++; return wrong; }`;
  return new Function("questions", "check", loop)(questions, check) as Pass;
}

async function compare(
  title: string,
  answer: "held" | "allowed",
  checks: Record<string, (question: Question) => boolean>,
): Promise<void> {
  const passes = Object.entries(checks).map(([name, check]) => [name, passOf(check, answer, name)] as const);
  const rounds = await interleave(Object.fromEntries(passes), 15, nanoseconds);
  report(`${title}, 80 rules, ${questions.length} different questions`, "ns", rounds);
  target(rounds, "Scopekit", "CASL", "at most", 0.6);
}

export async function run(): Promise<void> {
  const access = scopekit();
  const ability = createMongoAbility(
    resources.flatMap((name) =>
      actions.map((action) => ({ action, subject: name, conditions: rules[action].when })),
    ),
  );
  const statements = (list: string[]) => Object.fromEntries(resources.map((name) => [name, list]));
  const role = createAccessControl(statements([...actions, "archive"])).newRole(statements(actions));
  const [byRole, byRow] = [await casbin(false), await casbin(true)];

  await compare("A scope check", "held", {
    CASL: ({ action, resource }) => ability.can(action, resource),
    Scopekit: ({ scope }) => access.canSome(scope),
    "better-auth": ({ request }) => role.authorize(request).success,
    Casbin: ({ action, resource }) => byRole.enforceSync(user.id, resource, action),
  });
  // better-auth has no rules about rows.
  await compare("A row check", "allowed", {
    CASL: ({ action, row }) => ability.can(action, row),
    Scopekit: ({ scope, row }) => access.can(scope, row),
    Casbin: ({ action, resource, row }) => byRow.enforceSync(user.id, resource, action, row),
  });
}
