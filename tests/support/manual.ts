import { readdirSync, readFileSync } from "node:fs";

export const manualPages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** A page's fenced blocks. `file` is the path in a first line such as `// lib/scopes/post.ts`. */
export function samplesIn(page: string) {
  return [...readFileSync(page, "utf8").matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(([, language, code]) => ({
    page,
    language: language!,
    code: code!,
    file: /^\/\/ (\S+\.\w+)\n/.exec(code!)?.[1],
  }));
}
