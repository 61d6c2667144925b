const store = globalThis as unknown as Record<symbol, unknown>;

/** One value for the process. Next loads a module once for each bundle, and again on every edit. */
export function singleton<Value>(name: string, create: () => Value): () => Value {
  const key = Symbol.for(`scopekit.${name}`);
  return () => (store[key] ??= create()) as Value;
}
