// An ESLint rule for the direction of imports. It works on resolved paths, so that neither a
// relative path, a re-export nor a dynamic import gets around it.
import path from "node:path";

/** @typedef {{ modules?: string[], packages?: string[], importers: string[], advice: string }} Restriction */

/** @type {Record<string, string[]>} */
const mayImport = {
  app: ["app", "components", "server", "lib"],
  components: ["components", "lib"],
  server: ["server", "lib"],
  lib: ["lib"],
};

/**
 * A name that ends in a slash is a folder.
 * @param {string} file
 * @param {string[]} names
 */
const isAmong = (file, names) =>
  names.some((name) =>
    name.endsWith("/") ? file.startsWith(name) : file === name || `${file}/index` === name,
  );

/** @param {string} file */
const withoutExtension = (file) => file.replaceAll("\\", "/").replace(/\.[cm]?[jt]sx?$|\/$/, "");

/**
 * @param {string} importer
 * @param {string} source
 * @param {boolean} typesOnly
 * @param {Restriction[]} restrictions
 */
function findProblem(importer, source, typesOnly, restrictions) {
  const local = source.startsWith("@/")
    ? source.slice(2)
    : source.startsWith(".") && path.posix.join(importer, "..", source);
  const target = local && withoutExtension(path.posix.normalize(local));
  const [layer = ""] = importer.split("/");

  if (target && !mayImport[layer]?.includes(target.split("/")[0] ?? "")) {
    const isRouterType = layer === "components" && typesOnly && target === "server/router";
    if (!isRouterType) return `${layer} may import only from ${mayImport[layer]?.join(", ")}.`;
  }
  if (layer === "lib" && !target && source !== "zod")
    return "lib runs on server and browser and does no I/O, so it takes no package but zod.";
  if (typesOnly) return undefined;

  const broken = restrictions.find(
    ({ modules = [], packages = [], importers }) =>
      (target ? isAmong(target, modules) : packages.some((name) => `${source}/`.startsWith(`${name}/`))) &&
      !isAmong(importer, importers),
  );
  return broken && `Only the files named in eslint.config.mjs may import ${source}. ${broken.advice}`;
}

/** @type {import("eslint").Rule.RuleModule} */
export const boundaries = {
  meta: { type: "problem", schema: false },
  create(context) {
    const importer = withoutExtension(path.relative(path.join(import.meta.dirname, ".."), context.filename));
    return {
      /** @param {import("eslint").Rule.Node & { source?: { value?: unknown }, importKind?: string, exportKind?: string }} node */
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration[source], ExportAllDeclaration"(node) {
        const source = node.source?.value;
        const typesOnly = (node.importKind ?? node.exportKind) === "type";
        const message =
          typeof source === "string"
            ? findProblem(importer, source, typesOnly, context.options[0])
            : "Name the module in a plain string.";
        if (message) context.report({ node, message });
      },
    };
  },
};
