import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { freePort } from "@/scripts/support/port";
import { launch } from "../e2e/support/app";
import { samplesIn } from "../support/manual";

const checkout = process.cwd();
const folder = mkdtempSync(path.join(tmpdir(), "scopekit-starter-"));
const [packed, cloned] = [path.join(folder, "from-tarball"), path.join(folder, "from-git")];
afterAll(() => rmSync(folder, { recursive: true }));

// A developer's shell has none of what npm and Vitest set for this process.
for (const name of Object.keys(process.env))
  if (/^(npm_(?!config_)|npm_config_(local_prefix|prefix)$|VITEST|NODE_ENV$|TEST$|MODE$)/.test(name))
    delete process.env[name];

async function sh(cwd: string, command: string) {
  const child = spawn(command, { cwd, shell: true, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`\`${command}\` failed:\n${output.slice(-20_000)}`);
  return output;
}

async function expectSuitePasses(app: string) {
  const verdict = (await sh(app, "npm test")).trim().split("\n").at(-1);
  console.log(`${path.basename(app)}: ${verdict}`);
  expect(verdict).toMatch(/^\d{3,} passed, 0 failed$/);
}

async function expectStepsPass(app: string, ...steps: string[]) {
  for (const step of steps) expect(await sh(app, `npm test -- ${step}`)).toMatch(/ 0 failed\n$/);
}

/** Starts `npm run dev`, and gives the text of a page as the demo's Owner sees it. */
async function pageInDevelopment(app: string, page: string) {
  const server = launch("dev", { PORT: String(await freePort()) }, app);
  try {
    const url = await server.url();
    const cookies: string[] = [];
    const send = async (route: string, init: RequestInit = {}) => {
      const response = await fetch(url + route, {
        ...init,
        redirect: "manual",
        headers: { cookie: cookies.join("; ") },
      });
      cookies.push(...response.headers.getSetCookie().map((cookie) => cookie.split(";")[0]!));
      return response;
    };
    const { csrfToken } = await (await send("/api/auth/csrf")).json();
    const body = new URLSearchParams({
      csrfToken,
      email: "owner@demo.scopekit.test",
      password: "scopekit-demo",
    });
    await send("/api/auth/callback/credentials", { method: "POST", body });
    return await (await send(page)).text();
  } finally {
    await server.interrupt();
  }
}

test("an app from a tarball runs under its own name, and one from a git URL is the same", async () => {
  const tarball = (await sh(checkout, `npm pack --silent --pack-destination "${folder}"`))
    .trim()
    .split("\n")
    .at(-1);
  await sh(folder, `npx --yes --package "./${tarball}" scopekit new from-tarball --name "Acme Books"`);
  // A repository of the files as they are now, committed or not.
  await sh(checkout, `git ls-files -coz --exclude-standard | tar --null -cf "${folder}/files.tar" -T -`);
  await sh(folder, "git init -q repository && cd repository && tar -xf ../files.tar && git add -A");
  await sh(folder, "git -C repository -c user.name=Test -c user.email=test@example.test commit -qm Starter");
  await sh(
    folder,
    `npx --yes --package "git+file://${folder}/repository" scopekit new from-git --name "Acme Books"`,
  );

  expect(await sh(folder, "diff -r -x .git from-tarball from-git")).toBe("");
  expect(await pageInDevelopment(packed, "/o/acme/posts")).toContain(
    "<title>Posts · Acme · Acme Books</title>",
  );
});

const [generate, rule, check, remove, ...more] = samplesIn("docs/first-resource.md");

test("the tutorial's resource is generated once, not by a dry run, and appears in the role editor", async () => {
  expect(more).toEqual([]);
  await sh(packed, "git add -A");
  await sh(packed, `${generate!.code.trim()} --dry-run`);
  expect(await sh(packed, "git ls-files -mo --exclude-standard")).toBe("");

  await sh(packed, generate!.code);
  await expect(sh(packed, generate!.code)).rejects.toThrow('The name "invoice" is taken');
  const roleEditor = await pageInDevelopment(packed, "/o/acme/roles/new");
  expect(roleEditor).toContain("Edit own invoices");
});

test("untouched, that app passes its whole suite", () => expectSuitePasses(packed));

test("the rest of the tutorial does what it says", async () => {
  writeFileSync(path.join(packed, check!.file!), check!.code);
  await expect(sh(packed, "npm test -- vitest paid")).rejects.toThrow("0 passed, 1 failed");
  const scopes = path.join(packed, "lib/scopes/invoice.ts");
  const side = (without: string) =>
    rule!.code
      .split("\n")
      .filter((line) => line[0] !== without)
      .map((line) => line.slice(1))
      .join("\n");
  writeFileSync(scopes, readFileSync(scopes, "utf8").replace(side("+"), side("-")));
  await sh(packed, remove!.code);
  await expectStepsPass(packed, "types", "vitest invoice");
  // The same database, which had the demo's posts.
  expect(await pageInDevelopment(packed, "/o/acme/access")).toContain("Edit invoices");
});

test("an app with no example and no resource passes its tests", async () => {
  await sh(cloned, "npm run generate -- remove-example");
  await expectSuitePasses(cloned);
});

test("awkward names and every type of field pass untouched", async () => {
  const types = "string text int float boolean date datetime enum=open,on_hold".split(" ");
  const every = types.flatMap((type, index) => [`a${index}:${type}`, `"b${index}:${type}?"`]);
  for (const resource of [
    `People ${every.join(" ")}`,
    'case class:string default:int "text:text?" day:int',
    "LINE_ITEM amount:float",
    'equipment "name:string?"',
    "row message:string type:enum=a,b",
  ]) {
    await sh(cloned, `npm run generate -- resource ${resource}`);
  }
  await expectStepsPass(cloned, "lint", "vitest resources other-organization reference", "browser resources");
});
