/** proxy.ts puts the page's own address here, because a server component cannot ask for it. */
export const pathHeader = "x-scopekit-path";

// `forbidden()` carries no data. Next passes its digest to the browser unchanged, so the scope rides on the end.
const scopeMark = ";scope=";

export function markScope(error: unknown, scope: string): unknown {
  (error as { digest: string }).digest += scopeMark + scope;
  return error;
}

export function markedScope(error: unknown): string | undefined {
  return String((error as { digest?: unknown } | null)?.digest).split(scopeMark)[1];
}
