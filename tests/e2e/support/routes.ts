import { readdirSync, readFileSync } from "node:fs";

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/"));

/** Every page in app/, as Next names it: "/o/[org]/roles/[id]". */
export const routes = filesIn("app")
  .filter((file) => /(^|\/)page\.[jt]sx?$/.test(file))
  .map((file) => file.split("/").slice(0, -1))
  .map((folders) => `/${folders.filter((folder) => !folder.startsWith("(")).join("/")}`)
  .sort();

/** Whether its address holds something that only its own test can make. */
export const needsRecord = (route: string) => route.replace("[org]", "").includes("[");

/** The routes that some spec names in a call of `expectAccessible(page, route)`. */
export const checkedRoutes = () =>
  filesIn("tests")
    .filter((file) => file.endsWith(".spec.ts"))
    .flatMap((file) => [
      ...readFileSync(`tests/${file}`, "utf8").matchAll(
        /^\s*await expectAccessible\(\s*[\w.]+,\s*"([^"]+)"/gm,
      ),
    ])
    .map(([, route]) => route);

export function patternOf(route: string) {
  const pattern = route
    .replace(/\/\[\[\.{3}\w+\]\]/, "(/.+)?")
    .replace(/\[\.{3}\w+\]/, ".+")
    .replace(/\[\w+\]/g, "[^/]+");
  return new RegExp(`^${pattern}$`);
}
