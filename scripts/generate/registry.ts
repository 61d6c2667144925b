// Edits of the source files that list a project's parts. They find their place in the syntax tree, so
// they survive whatever the developer has done to the file meanwhile.
import ts from "typescript";
import { StartError } from "@/server/start-error";

const parse = (text: string): ts.SourceFile =>
  ts.createSourceFile("file.ts", text, ts.ScriptTarget.Latest, true);
const insert = (text: string, at: number, more: string): string => text.slice(0, at) + more + text.slice(at);

function find<Found extends ts.Node>(
  node: ts.Node,
  test: (node: ts.Node) => node is Found,
): Found | undefined {
  return test(node) ? node : ts.forEachChild(node, (child) => find(child, test));
}

/** Imports `name`, in its alphabetical place. */
export function addImport(text: string, name: string, from: string): string {
  const imports = parse(text).statements.filter(ts.isImportDeclaration);
  const sourceOf = ({ moduleSpecifier }: ts.ImportDeclaration): string =>
    moduleSpecifier.getText().slice(1, -1);

  const bindings = imports.find((line) => sourceOf(line) === from)?.importClause?.namedBindings;
  if (bindings && ts.isNamedImports(bindings)) {
    if (bindings.elements.some((element) => element.name.text === name)) return text;
    const next = bindings.elements.find((element) => element.isTypeOnly || element.name.text > name);
    return insert(text, next?.getStart() ?? bindings.getStart() + 1, `${name}, `);
  }
  const next = imports.find((line) => sourceOf(line).startsWith(from.slice(0, 2)) && sourceOf(line) > from);
  const line = `import { ${name} } from "${from}";`;
  const last = imports.at(-1);
  if (next || !last) return insert(text, next?.getStart() ?? 0, `${line}\n`);
  return insert(text, text.indexOf("\n", last.end), `\n${line}`);
}

type List = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;
const isList = (node: ts.Node): node is List =>
  ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);

/** Adds to the array or object that `variable` is made from: before the first item that matches `before`, or else last. */
export function addItem(text: string, variable: string, item: string, before?: RegExp): string {
  const declaration = find(
    parse(text),
    (node): node is ts.VariableDeclaration =>
      ts.isVariableDeclaration(node) && node.name.getText() === variable,
  );
  const list = declaration?.initializer && find(declaration.initializer, isList);
  if (!list)
    throw new StartError(`The list \`${variable}\` is not where it was, so nothing can be added to it.`);

  const items: ts.NodeArray<ts.Node> = ts.isArrayLiteralExpression(list) ? list.elements : list.properties;
  const next = items.find((other) => before?.test(other.getText()));
  if (next) return insert(text, next.getStart(), `${item},\n`);
  const added = insert(text, list.end - 1, `${item},\n`);
  return items.length === 0 || items.hasTrailingComma ? added : insert(added, items.end, ",");
}
