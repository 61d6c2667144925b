import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { settingNames } from "@/server/settings";
import { manualPages } from "../support/manual";

const read = (file: string) => readFileSync(file, "utf8");
const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.for(manualPages)("the links of %s lead somewhere, and its commands exist", (page) => {
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? path.join(page, "..", file) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
  const commands = read(page).match(/(?<=npm run )[\w:]+/g) ?? [];
  expect(Object.keys(JSON.parse(read("package.json")).scripts)).toEqual(expect.arrayContaining(commands));
});

test("the manual and .env.example name every setting", () => {
  const manual = read("docs/running.md") + read("docs/sign-in.md");
  expect(settingNames.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  expect(settingNames.filter((name) => !read(".env.example").includes(`${name}=`))).toEqual([]);
});
