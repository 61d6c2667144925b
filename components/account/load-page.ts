/** Stays pending while the next page loads, so that the button stays busy. */
export function loadPage(path: string): Promise<never> {
  window.location.assign(path);
  return new Promise(() => undefined);
}
