import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { navigation } from "@/components/shell/navigation";
import { guardsIn } from "../support/page-guards";

const entries = readdirSync("app", { recursive: true, encoding: "utf8" })
  .map((file) => `app/${file.replaceAll("\\", "/")}`)
  .filter((file) => /^app\/(\([^/]+\)\/)*o\/(.+\/)?(page|route|default)\.[jt]sx?$/.test(file));

test("every page under app/o begins with requirePage", () => {
  expect(entries).toContain("app/o/[org]/members/page.tsx");
  expect(entries.filter((file) => guardsIn(readFileSync(file, "utf8")).includes(undefined))).toEqual([]);
});

test.for(navigation)("the navigation offers $label to exactly those who can open it", ({ path, scope }) => {
  expect(guardsIn(readFileSync(`app/o/[org]/${path}/page.tsx`, "utf8"))).toEqual([{ scope }]);
});

const page = (body: string) =>
  `import { requirePage } from "@/server/pages"; export default async function Page({ params }) { ${body} }`;

test.for([
  ["has no guard", page("return <Secret />;")],
  ["has it in a comment", page("// await requirePage(org);\nreturn null;")],
  ["does not await it", page("const { org } = await params; requirePage(org); return null;")],
  ["calls it only sometimes", page("if (debug) await requirePage(org);")],
  ["loads data before it", page("const data = await load(); await requirePage(org);")],
  ["catches its refusal", page("await requirePage(org).catch(() => null);")],
  ["guards some other organization", page('await requirePage("acme");')],
  [
    "has a guard of its own making",
    "const requirePage = () => {}; export default async function Page() { await requirePage(org); }",
  ],
  ["comes from elsewhere", 'export { default } from "./other";'],
  [
    "loads its title unguarded",
    `${page("await requirePage(org);")} export async function generateMetadata() { return load(); }`,
  ],
])("a page that %s is found", ([, source]) => {
  expect(guardsIn(source!)).toContain(undefined);
});

test("a page may read its params first", () => {
  expect(guardsIn(page('const { org } = await params; await requirePage(org, "read:role");'))).toEqual([
    { scope: "read:role" },
  ]);
});
