// Finds what would break if the example went.
import path from "node:path";
import ts from "typescript";
import { examplePaths } from "./example-parts";

const script = /\.[cm]?[jt]sx?$/;

export const isExamplePath = (file: string): boolean =>
  examplePaths.some((part) => file === part || file.startsWith(`${part}/`));

function isExampleModule(importer: string, source: string): boolean {
  if (!/^(@\/|\.)/.test(source)) return false;
  const target = source.startsWith("@/")
    ? path.posix.normalize(source.slice(2))
    : path.posix.join(importer, "..", source);
  return isExamplePath(target) || isExamplePath(`${target.replace(script, "")}.ts`);
}

export function importsOfExample(file: string, text: string): string[] {
  if (!script.test(file)) return [];
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.map(({ fileName }) => fileName)
    .filter((source) => isExampleModule(file, source));
}

const namesIn = (schema: string): string[] => schema.match(/(?<=^(model|enum) +)\w+/gm) ?? [];

/** The models and enums that leave the schema, and that a remaining field has as its type. */
export function danglingTypes(before: string, after: string): string[] {
  const remaining = namesIn(after);
  return namesIn(before).filter(
    (name) => !remaining.includes(name) && new RegExp(String.raw`^[ \t]+\w+[ \t]+${name}\b`, "m").test(after),
  );
}
