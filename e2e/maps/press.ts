import type { Page } from 'playwright-core';

/** Clicks once React has hydrated the button, which it marks with its props. */
export async function press(page: Page, text: string) {
  const button = page.getByText(text, { exact: true });
  const isHydrated = (element) =>
    Object.keys(element).some((key) => key.startsWith('__reactProps'));
  await page.waitForFunction(isHydrated, await button.elementHandle());
  await button.click();
}
