import type { AnyTRPCProcedure } from "@trpc/server";
import { z } from "zod";
import { catalogue } from "@/lib/scopes";
import { builtInRoles } from "@/lib/scopes/built-in-roles";
import { appRouter } from "@/server/router";
import type { Meta } from "@/server/trpc/init";
import type { Plan } from "./plan";

const code = (text: string): string => `\`${text}\``;

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

function scopes(): string {
  const rows = [...catalogue.rules.values()].map(({ scope, label, description, roles }) => {
    const names = roles.map((key) => builtInRoles.find((role) => role.key === key)?.name ?? key);
    return [code(scope), label, description, names.join(", ") || "Admin"];
  });
  return table(["scope", "label", "allows", "given to"], rows);
}

function inputOf(parsers: unknown[]): string {
  const optional = new Map<string, boolean>();
  for (const parser of parsers.filter((parser) => parser instanceof z.ZodType)) {
    const schema = z.toJSONSchema(parser, { io: "input", unrepresentable: "any" });
    for (const { properties = {}, required } of schema.anyOf ?? [schema]) {
      for (const name of Object.keys(properties))
        optional.set(name, Boolean(schema.anyOf) || !required?.includes(name));
    }
  }
  return [...optional].map(([name, is]) => code(is ? `${name}?` : name)).join(", ");
}

function needs({ access, requires, recent }: Meta): string {
  if (requires) return requires === "membership" ? requires : code(requires);
  return access === "public" ? "nothing" : recent ? "a recent sign-in" : "a session";
}

function procedures(): string {
  const all = Object.entries(appRouter._def.procedures as unknown as Record<string, AnyTRPCProcedure>);
  const rows = all.map(([path, { _def }]) => [
    code(path),
    _def.type,
    needs(_def.meta as Meta),
    inputOf(_def.inputs),
  ]);
  return table(["procedure", "kind", "needs", "input"], rows);
}

export async function planReference(plan: Plan): Promise<string> {
  await plan.change(
    "docs/reference.md",
    () => `# Scopes and procedures

\`npm run generate -- reference\` writes this page from the code, and a test fails while it is out of date.

## Scopes

A role also holds what the [roles that it inherits](access.md#roles) are given.

${scopes()}

## Procedures

A scope under "needs" is the procedure's first guard, which any of its variants passes too. See the [notes on procedures](api.md#procedures) for results and further demands.

${procedures()}
`,
  );
  return "The reference is up to date.";
}
