import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { passwordOf, type Install } from '@redress/testing';
import axe from 'axe-core';
import { chromium, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import which from 'which';

const executablePath = [process.env.REDRESS_TEST_BROWSER, 'chromium', 'chromium-browser', 'google-chrome']
  .map((name) => name && which.sync(name, { nothrow: true }))
  .find(Boolean);

/** For `describe.skipIf`. */
export const noBrowser = !executablePath;

// Chromium draws its own address bar as a page, in each window, at about the cost of ours. This flag replaces
// Playwright's, so the last four repeat what that turns off.
const unwanted = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'InitialWebUI', 'WebUIReloadButton', 'PreloadTopChromeWebUI'],
  ...[
    'SpareRendererForSitePerProcess',
    'AvoidUnnecessaryBeforeUnloadCheckSync',
    'PaintHolding',
    'MediaRouter',
    'OptimizationHints',
  ],
];
const args = ['--disable-gpu', '--disable-quic', `--disable-features=${unwanted.join()}`];

const desktop = { width: 1360, height: 860 };
const phone = { width: 390, height: 800 };

/**
 * Call it in a `describe`. It gives `visit`, which opens a path in a browser of its own, logged in as a user of the
 * install, or as nobody. A test fails if a page throws, breaks its security policy, or asks another host for anything.
 */
export function useBrowser(installOf: () => Install) {
  let browser;
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args });
  });
  afterEach(async ({ task }) => {
    for (const [at, context] of browser.contexts().entries()) {
      const [page] = context.pages();
      if (page && task.result?.state === 'fail') await photograph(page, `failed-${at}`).catch(() => undefined);
      await context.close();
    }
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async function visit(
    user: string | undefined,
    path = '/',
    options: BrowserContextOptions = {},
  ): Promise<Page> {
    const { http, adminPassword } = installOf();
    const usual = { baseURL: http, viewport: desktop, locale: 'en-US', timezoneId: 'UTC', reducedMotion: 'reduce' };
    const context = await browser.newContext({ ...usual, ...options });
    context.setDefaultTimeout(30_000);
    context.on('weberror', (failure) => faults.push(String(failure.error().stack)));
    context.on('console', (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
    context.on('request', (it) => /^http/.test(it.url()) && !it.url().startsWith(http) && faults.push(it.url()));
    if (user) {
      const form = { username: user, password: user === 'admin' ? adminPassword : passwordOf(user) };
      const answer = await context.request.post('/api/session', { form, headers: { 'redress-own-page': '1' } });
      expect(answer.status()).toBe(204);
    }
    const page = await context.newPage();
    await page.goto(path);
    return page;
  };
}

/** Fails unless it appears in time. */
export const sees = (locator: Locator) => locator.first().waitFor();

/** Fails unless it is gone in time. */
export const missing = (locator: Locator) => locator.first().waitFor({ state: 'hidden' });

const screenshots = process.env.REDRESS_TEST_SCREENSHOTS;

async function photograph(page: Page, name: string) {
  if (!screenshots) return;
  await mkdir(screenshots, { recursive: true });
  await page.screenshot({ path: join(screenshots, `${name}.png`), animations: 'disabled' });
}

const settled = (page: Page) =>
  page.evaluate(`new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))).then(() =>
    document.getAnimations().forEach((it) => it.effect.getTiming().iterations === Infinity || it.finish()))`);

async function violations(page: Page, options: object) {
  const results: axe.AxeResults = await page.evaluate(
    `axe.run(${JSON.stringify({ resultTypes: ['violations'], ...options })})`,
  );
  return results.violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`));
}

/**
 * Checks the page as it stands: axe finds nothing serious in either theme, and it fits a phone's width. With
 * REDRESS_TEST_SCREENSHOTS, it also saves a picture of each of the three.
 */
export async function inspect(page: Page, name: string) {
  await missing(page.locator('[aria-busy=true]'));
  if (!(await page.evaluate(`'axe' in window`))) await page.evaluate(axe.source);
  const found: string[] = [];

  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await sees(page.locator(`html[data-mantine-color-scheme=${colorScheme}]`));
    await settled(page);
    await photograph(page, `${name}-${colorScheme}`);
    found.push(...(await violations(page, colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {})));
  }

  await page.setViewportSize(phone);
  await settled(page);
  await photograph(page, `${name}-phone`);
  const width: number = await page.evaluate('document.documentElement.scrollWidth');
  if (width > phone.width) found.push(`It is ${width} pixels wide on a phone.`);
  await page.setViewportSize(desktop);
  await settled(page);

  expect.soft(found, name).toEqual([]);
}
