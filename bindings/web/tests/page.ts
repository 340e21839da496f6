/** What the tests and the benchmark do with the page. */

import { expect, type Locator, type Page } from "@playwright/test";

/** Types an input and runs it. Gives its card, which may still be running. */
export async function start(page: Page, text: string): Promise<Locator> {
  const before = await page.locator(".card").count();
  await page.getByLabel("Expression").fill(text);
  await page.getByLabel("Expression").press("Enter");
  await expect(page.locator(".card")).toHaveCount(before + 1);
  return page.locator(".card").first();
}

/** The same, once it has ended. */
export async function ask(page: Page, text: string): Promise<Locator> {
  const card = await start(page, text);
  await expect(card).toHaveAttribute("aria-busy", "false");
  return card;
}

export async function setPrecision(page: Page, count: number, unit: "digits" | "places"): Promise<void> {
  await page.getByLabel("Unit of the precision").selectOption(unit);
  await page.getByLabel("Precision", { exact: true }).fill(String(count));
}
