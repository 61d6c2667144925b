import ts from "typescript";
import { parseName } from "./names";
import type { Files, Spec } from "./spec";

/** The variables and types that this code declares or uses, leaving out names of properties. */
function identifiersIn(files: Files): Set<string> {
  const found = new Set<string>();
  function visit(node: ts.Node): void {
    const { parent } = node;
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, visit);
    const isProperty =
      (ts.isPropertyAccessExpression(parent) ||
        ts.isPropertyAssignment(parent) ||
        ts.isJsxAttribute(parent)) &&
      parent.name === node;
    if (!isProperty) found.add(node.text);
  }
  for (const [file, text] of Object.entries(files))
    visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found;
}

// JavaScript's reserved words, React's own props, the scenario's fixtures and what Vitest puts beside them.
const spokenFor =
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let module new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield
  key ref children teams posts task signal skip annotate`.split(/\s+/);

/** A resource may be called `case` or `page`, and a variable of its code may not. */
export function localNames(spec: Omit<Spec, "local">, render: (spec: Spec) => Files): Spec["local"] {
  const standIn = parseName("stand in", "a resource");
  const local = { record: "record", type: `${spec.one.pascal}Record`, fixture: `${spec.one.camel}Records` };
  const used = identifiersIn(render({ ...spec, one: standIn, many: standIn, local }));
  const free = (name: string): string | undefined =>
    used.has(name) || spokenFor.includes(name) ? undefined : name;
  return {
    record: free(spec.one.camel) ?? local.record,
    type: free(spec.one.pascal) ?? local.type,
    fixture: free(spec.many.camel) ?? local.fixture,
  };
}

/** The first name that a file binds twice at its top, such as `NewPage` or `setFilter`, made from the resource's own. */
export function findClash(files: Files): string | undefined {
  for (const [file, text] of Object.entries(files)) {
    const names = ts.createSourceFile(file, text, ts.ScriptTarget.Latest).statements.flatMap((statement) => {
      const bindings = ts.isImportDeclaration(statement) && statement.importClause?.namedBindings;
      if (bindings && ts.isNamedImports(bindings)) return bindings.elements.map(({ name }) => name.text);
      return ts.isFunctionDeclaration(statement) && statement.name ? statement.name.text : [];
    });
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice) return twice;
  }
  return undefined;
}
