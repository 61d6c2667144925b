import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import ts from "typescript";
import { expect, follow, heading, open, press, row, test, toast } from "../e2e/support/test";

test("the explorer answers for one post, and a role that is viewed as cannot act on it", async ({ org }) => {
  const author = await org.add("author");
  const { page, mutate } = org.owner;
  await mutate("post.create", { orgId: org.id, title: "The owner's draft", body: "" });
  await open(page, `/o/${org.slug}/access`);
  await page.getByLabel("Action").selectOption("Edit posts");
  await expect(row(page, "Who can do this", author.email)).toContainText("In part");
  await press(page, "Record: Any record");
  await press(page, "The owner's draft");
  await expect(row(page, "Who can do this", author.email)).toHaveCount(0);
  await press(page, "Member: Everyone");
  await page.getByRole("button", { name: author.email }).click();
  await expect(page.getByRole("region", { name: "Answer" })).toContainText(
    /Refused for Author.*grants Edit own drafts, but only where the status is draft/,
  );

  await page.getByLabel("Role", { exact: true }).selectOption("Author");
  await press(page, "View as this role");
  await expect(page.getByRole("region", { name: "Viewing as a role" })).toContainText("Author");
  await expect(page.getByRole("link", { name: "Audit log" })).toHaveCount(0);
  await follow(page, "The owner's draft");
  await press(page, "Submit for review");
  await expect(toast(page, "You are viewing as Author, which is read-only.")).toBeVisible();
  await press(page, "Stop viewing");
  await expect(heading(page, "Access explorer")).toBeVisible();
});

test("the manual's examples of a key work as written", async ({ app, org }) => {
  const { secret } = await org.owner.mutate("apiKey.create", {
    orgId: org.id,
    name: "Manual",
    scopes: ["read:post", "create:post"],
  });
  const manual = await readFile("docs/api.md", "utf8");
  const example = (language: string) => manual.split(`\`\`\`${language}\n`)[1]!.split("```")[0]!;
  const options = {
    env: { ...process.env, APP_URL: app.url, ORG_ID: org.id, API_KEY: secret },
    encoding: "utf8",
    stdio: "pipe",
  } as const;
  execFileSync("sh", ["-ec", example("sh")], options);
  const { outputText } = ts.transpileModule(example("ts"), {
    compilerOptions: { module: ts.ModuleKind.ESNext },
  });
  expect(execFileSync(process.execPath, ["--input-type=module", "--eval", outputText], options)).toMatch(
    /From a script.*From curl/,
  );
});
