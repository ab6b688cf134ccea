import { passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, noBrowser, sees, useBrowser } from '../support/browser.js';

describe.skipIf(noBrowser)('a session in the browser', () => {
  let install;
  beforeAll(async () => {
    install = await startInstall();
    await install.addUser('ann');
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  it('logs in, keeps the token from scripts, and logs all tabs out', async () => {
    const page = await visit(undefined, '/inbox');
    await page.getByLabel('Login name').fill('ann');
    await page.getByLabel('Password', { exact: true }).fill('wrong');
    await page.keyboard.press('Enter');
    await sees(page.getByText('the name or the password is wrong'));
    await inspect(page, 'login');

    await page.getByLabel('Password', { exact: true }).fill(passwordOf('ann'));
    await page.keyboard.press('Enter');
    await sees(page.getByRole('link', { name: 'Inbox' }).and(page.locator('[aria-current]')));
    await inspect(page, 'shell');
    expect(await page.context().cookies()).toMatchObject([{ httpOnly: true, sameSite: 'Strict' }]);
    expect(await page.evaluate('document.cookie')).toBe('');

    const other = await page.context().newPage();
    await other.goto('/admin/users');
    await sees(other.getByText('This page is for administrators'));
    await page.getByRole('button', { name: 'Account of ann' }).click();
    await page.getByRole('menuitem', { name: 'Log out' }).click();
    await sees(page.getByText('Log in to Redress'));
    await sees(other.getByText('Log in to Redress'));
  });
});
