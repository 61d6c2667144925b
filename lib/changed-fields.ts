/** What a form changed. Sending only that lets someone else's edit of another field survive. */
export function changedFields<Values extends object>(before: object, values: Values): Partial<Values> {
  const was = new Map<string, unknown>(Object.entries(before));
  return Object.fromEntries(
    Object.entries(values).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(was.get(field)),
    ),
  ) as Partial<Values>;
}
