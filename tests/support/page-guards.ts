import ts from "typescript";

const handlerNames = /^(GET|HEAD|POST|PUT|PATCH|DELETE|generateMetadata)$/;
const has = (node: ts.Node, kind: ts.SyntaxKind) =>
  ts.canHaveModifiers(node) && ts.getModifiers(node)?.some((modifier) => modifier.kind === kind);

/** The scope that a function demands, if its first act after reading its params is to await the guard for its own `[org]`. */
function guardOf({ body }: ts.FunctionDeclaration): { scope?: string } | undefined {
  for (const statement of body?.statements ?? []) {
    const text = statement.getText().replace(/\s+/g, " ");
    if (/^const [^=]+ = await (props\.)?(params|searchParams);$/.test(text)) continue;
    const call =
      /^(?:const [^=]+ = )?await (?:\w+\(await )?requirePage\( ?(?:\w+|\(await (?:props\.)?params\)\.org)(?:, "([^"]+)",? ?)?\)+;$/.exec(
        text,
      );
    return call ? { scope: call[1] } : undefined;
  }
  return undefined;
}

/** For each function that Next would call in this file: its guard, or undefined if it has none. */
export function guardsIn(source: string) {
  const file = ts.createSourceFile("page.tsx", source, ts.ScriptTarget.Latest, true);
  const imported = /import \{[^}]*\brequirePage\b[^}]*\} from "@\/server\/pages"/.test(source);
  const guards = file.statements.flatMap((node) => {
    // Code that is exported from elsewhere cannot be seen from here, so it counts as unguarded.
    if (ts.isExportAssignment(node) || ts.isExportDeclaration(node)) return [undefined];
    if (!has(node, ts.SyntaxKind.ExportKeyword)) return [];
    if (ts.isVariableStatement(node))
      return node.declarationList.declarations
        .filter(({ name }) => handlerNames.test(name.getText()))
        .map(() => undefined);
    const isEntry =
      ts.isFunctionDeclaration(node) &&
      (has(node, ts.SyntaxKind.DefaultKeyword) || handlerNames.test(node.name?.text ?? ""));
    return isEntry ? [imported ? guardOf(node) : undefined] : [];
  });
  return guards.length > 0 ? guards : [undefined];
}
