import { existsSync } from "node:fs";
import { StartError } from "@/server/start-error";
import { withTenantPolicies } from "../../postgres/schema-diff";
import type { Plan } from "../plan";
import { addImport, addItem } from "../registry";
import { planSchemaChange } from "../schema-change";
import { assertFieldsAreFree, assertNameIsFree } from "./conflicts";
import { displayFiles, icon } from "./display-files";
import { parseField } from "./fields";
import { formFiles } from "./form-files";
import { findClash, localNames } from "./local-names";
import { addModel } from "./model";
import { parseNoun } from "./names";
import { pageFiles } from "./page-files";
import { serverFiles } from "./server-files";
import type { Files, Spec } from "./spec";
import { testFiles } from "./test-files";

const render = (spec: Spec): Files => ({
  ...serverFiles(spec),
  ...displayFiles(spec),
  ...formFiles(spec),
  ...pageFiles(spec),
  ...testFiles(spec),
});

export function parseSpec([name, ...given]: string[], plural?: string): Spec {
  if (name === undefined || name.includes(":") || given.length === 0)
    throw new StartError(
      "Give a name and at least one field, as in `resource invoice title:string amount:int`.",
    );
  const { one, many } = parseNoun(name, plural);
  const fields = given.map((field) => parseField(one, field));
  assertFieldsAreFree(fields);
  const strings = fields.filter(({ kind }) => kind === "string");
  const spec = { one, many, fields, title: strings.find(({ optional }) => !optional) ?? strings[0] };
  return { ...spec, local: localNames(spec, render) };
}

async function register(plan: Plan, { one, many }: Spec): Promise<void> {
  const [scopes, router] = [`${one.camel}Scopes`, `${one.camel}Router`];
  await plan.change("lib/scopes/index.ts", (text) =>
    addItem(addImport(text, scopes, `./${one.kebab}`), "catalogue", scopes, /^orgScopes$/),
  );
  await plan.change("server/router.ts", (text) =>
    addItem(
      addImport(text, router, `./features/${one.kebab}/router`),
      "appRouter",
      `${one.camel}: ${router}`,
    ),
  );
  const entry = `{ label: "${many.label}", path: "${many.kebab}", icon: ${icon}, scope: "read:${one.kebab}" }`;
  await plan.change("components/shell/navigation.ts", (text) =>
    addItem(addImport(text, icon, "lucide-react"), "navigation", entry, /path: "members"/),
  );
}

/** Gives what to tell the developer afterwards. */
export async function planResource(plan: Plan, args: string[], plural?: string): Promise<string> {
  const spec = parseSpec(args, plural);
  const { one, many } = spec;
  await assertNameIsFree(plan, spec);
  const files = render(spec);
  const clash = findClash(files);
  if (clash)
    throw new StartError(
      `The name "${one.words}" is taken: its code would have ${clash} twice. Choose another.`,
    );
  const folder = [
    `components/${one.kebab}`,
    `server/features/${one.kebab}`,
    `app/o/[org]/${many.kebab}`,
  ].find(existsSync);
  if (folder) throw new StartError(`The name "${one.words}" is taken: ${folder} exists. Choose another.`);

  for (const [file, text] of Object.entries(files)) await plan.create(file, text);
  await register(plan, spec);
  await planSchemaChange(plan, {
    name: `add-${one.kebab}`,
    edit: (schema) => addModel(schema, spec),
    complete: withTenantPolicies,
  });
  return `${many.label} are ready. Start \`npm run dev\` again, and open ${many.label} in the sidebar.
Who may do what is in lib/scopes/${one.kebab}.ts. To test it: npm test -- vitest ${one.kebab} role-table`;
}
