import { expect, type Page } from "@playwright/test";
import axe from "axe-core";
import { patternOf } from "./routes";

// axe leaves WCAG 2.2's rule off unless it is asked for.
const everyRule: axe.RunOptions = { rules: { "target-size": { enabled: true } } };
const colourRules: axe.RunOptions = { runOnly: ["color-contrast", "link-in-text-block"] };

const views = [
  { width: 1280, colorScheme: "light", options: everyRule },
  // The scheme changes nothing but colours, so the other rules would only repeat themselves.
  { width: 1280, colorScheme: "dark", options: colourRules },
  { width: 375, colorScheme: "dark", options: everyRule },
] as const;

async function problemsOf(options: axe.RunOptions) {
  const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
    ...options,
    resultTypes: ["violations"],
  });
  const { scrollWidth, clientWidth } = document.documentElement;
  return [
    ...violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
    ),
    ...(scrollWidth > clientWidth ? [`overflow: the page is ${scrollWidth} px wide`] : []),
  ];
}

/** What axe finds, light and dark, wide and narrow, and whether the page scrolls sideways. */
export async function findProblems(page: Page) {
  // Not a script tag, which a content security policy would refuse.
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const viewport = page.viewportSize()!;
  const problems: string[] = [];
  for (const { width, colorScheme, options } of views) {
    await page.setViewportSize({ ...viewport, width });
    // With motion, axe would measure colours halfway through their transition.
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const found = await page.evaluate(problemsOf, options);
    problems.push(...found.map((problem) => `${colorScheme}, ${width} px, ${problem}`));
  }
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme: "light", reducedMotion: "no-preference" });
  return problems;
}

/**
 * Checks the page as it stands, with whatever is open. Giving `route`, as a literal such as
 * "/o/[org]/roles/[id]", declares that this test covers that page, and checks that the browser is on it.
 */
export async function expectAccessible(page: Page, route?: string) {
  if (route) await expect(page).toHaveURL(({ pathname }) => patternOf(route).test(pathname));
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  await expect(page).toHaveTitle(/./);
  expect.soft(await findProblems(page), `accessibility of ${page.url()}`).toEqual([]);
}
