import { expect, type Locator, type Page } from "@playwright/test";

/** Presses Tab until the control has the focus, and demands that this can be seen. */
export async function tabTo(control: Locator, key: "Tab" | "Shift+Tab" = "Tab") {
  await expect(control).toBeEnabled();
  for (let presses = 0; presses < 60; presses++) {
    if (await control.evaluate((element) => element === document.activeElement)) break;
    await control.page().keyboard.press(key);
  }
  await expect(control).toBeFocused();
  await expect(control).toBeInViewport();
  const isOutlined = (element: Element) =>
    [null, "::after"].some((part) => getComputedStyle(element, part).outlineStyle !== "none");
  expect(await control.evaluate(isOutlined), "the focus is visible").toBe(true);
}

/** A page's controls, worked by keys alone. */
export function keyboardOf(page: Page) {
  async function work(role: "button" | "link" | "checkbox", name: string | RegExp, key: string) {
    await tabTo(page.getByRole(role, { name, exact: true }));
    await page.keyboard.press(key);
  }
  return {
    press: (name: string | RegExp) => work("button", name, "Enter"),
    follow: (name: string) => work("link", name, "Enter"),
    toggle: (name: string) => work("checkbox", name, "Space"),
    async type(values: Record<string, string>) {
      for (const [label, text] of Object.entries(values)) {
        await tabTo(page.getByLabel(label, { exact: true }));
        await page.keyboard.type(text);
      }
    },
  };
}

/** The live region that reads out each new page's title. It has no role or name to find it by. */
export const announcement = (page: Page) => page.locator("#route-announcer[aria-live]");
