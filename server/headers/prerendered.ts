import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { singleton } from "../singleton";

// Joined at run time, or the bundler would try to copy the build into itself.
const built = (...parts: string[]): string =>
  path.join(/* turbopackIgnore: true */ process.cwd(), ".next", ...parts);

function hashesOf(html: string): string[] {
  return [...html.matchAll(/<script\b[^>]*>(.*?)<\/script>/gs)].flatMap(([, script]) =>
    script ? `'sha256-${createHash("sha256").update(script).digest("base64")}'` : [],
  );
}

/** The hashes of each prerendered page's inline scripts, by its path. HTML that is made once can hold no nonce. */
export const prerenderedScripts = singleton("prerenderedScripts", (): ReadonlyMap<string, string[]> => {
  if (process.env.NODE_ENV !== "production") return new Map();
  const manifest = JSON.parse(readFileSync(built("prerender-manifest.json"), "utf8")) as { routes: object };
  return new Map(
    Object.keys(manifest.routes).flatMap((route) => {
      const file = built("server", "app", `${route === "/" ? "index" : route}.html`);
      return existsSync(file) ? [[route, hashesOf(readFileSync(file, "utf8"))] as const] : [];
    }),
  );
});

/** Next may answer any address with one of these prerendered pages, and decides that after the proxy has run. */
export const fallbackScripts = singleton("fallbackScripts", (): string[] => [
  ...new Set(["/_not-found", "/_global-error"].flatMap((route) => prerenderedScripts().get(route) ?? [])),
]);
