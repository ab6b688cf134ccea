import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';

describe.skipIf(noBrowser)('a session in the browser', () => {
  let install;
  beforeAll(async () => {
    install = await startInstall({ demo: true, env: { REDRESS_PROGRAM_DIRS: dirname(process.execPath) } });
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

  it('loads its first page with under 300 kB of compressed script', async () => {
    const page = await visit('admin', '/preferences');
    const fresh = await page.context().newPage();
    const scripts = [];
    fresh.on('response', (response) => response.url().endsWith('.js') && scripts.push(response));
    await fresh.goto('/', { waitUntil: 'networkidle' });
    await sees(fresh.getByRole('main').getByText('Help Desk Ticket'));

    const sizes = await Promise.all(scripts.map(async (script) => gzipSync(await script.body()).length));
    expect(scripts.map((script) => script.headers()['content-encoding'])).toEqual(sizes.map(() => 'gzip'));
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(300_000);
  });

  it('announces notifications as they arrive, in more tabs than HTTP/1.1 has connections', async () => {
    const user = await install.addUser('busy');
    const page = await visit('busy', '/inbox');
    await sees(page.getByText('No notifications'));
    const tabs = await Promise.all(Array.from({ length: 6 }, () => page.context().newPage()));
    await Promise.all(tabs.map((tab) => tab.goto('/extensions')));
    await expect.poll(() => user.notifications.registrations(), { timeout: 30_000 }).toHaveLength(7);

    await install.admin.notifications.send('busy', 'The mail server restarts at six.', { subject: '<b>Tonight</b>' });
    await install.admin.notifications.send('busy', 'Lunch is here\nIn the kitchen.', { priority: 2 });
    await sees(tabs[5].getByRole('button', { name: 'Inbox, 2 unread' }));
    await page.getByRole('button', { name: 'Mark as read: <b>Tonight</b>' }).click();
    await sees(tabs[5].getByRole('button', { name: 'Inbox, 1 unread' }));
    await Promise.all(tabs.map((tab) => tab.close()));
    await inspect(page, 'inbox');

    await page.keyboard.press('Shift+R');
    await sees(page.getByRole('button', { name: 'Inbox, 0 unread' }));
    expect(await user.notifications.list({ unreadOnly: true })).toEqual([]);
  });

  it('shows a notification on the desktop while the tab is in the background', async () => {
    const user = await install.addUser('away');
    const page = await visit('away', '/inbox', { permissions: ['notifications'] });
    await page.getByRole('button', { name: 'Show on the desktop' }).click();
    await missing(page.getByRole('button', { name: 'Show on the desktop' }));
    // A browser under test always has the focus, and has no desktop to look at.
    await page.evaluate(`document.hasFocus = () => false;
      window.Notification = class extends Notification { constructor(...given) { super(...given); window.shown = this } }; 0`);
    await expect.poll(() => user.notifications.registrations()).toHaveLength(1);

    await install.admin.notifications.send('away', 'Come back.', { subject: 'Fire' });
    await expect.poll(() => page.evaluate('[window.shown?.title, window.shown?.body]')).toEqual(['Fire', 'Come back.']);
  });

  it('goes anywhere from the palette, and runs an admin extension', async () => {
    const [ticket] = (await install.admin.entries.list('Help Desk Ticket', { fields: [8], keyById: true })).entries;
    await install.admin.adminExtensions.create({
      name: 'Say who I am',
      helpText: 'Prints your login name.',
      command: `"${process.execPath}" -p "'You are ' + process.argv[1]" $USER$`,
    });
    const page = await visit('admin', '/inbox');
    await sees(page.getByRole('heading', { name: 'Inbox' }));
    const palette = page.getByRole('dialog', { name: 'Command palette' });
    async function choose(typed, label) {
      await page.keyboard.press('Control+K');
      await palette.getByRole('combobox').fill(typed);
      await sees(palette.locator('[data-combobox-selected]', { hasText: label }));
      if (typed === '') await inspect(page, 'palette');
      await page.keyboard.press(typed === '' ? 'Escape' : 'Enter');
      await missing(palette);
    }

    await choose('', '');
    await choose(ticket.id, ticket.values[8]);
    await page.waitForURL(`**/entries/${ticket.id}`);
    await choose('run extension', 'Run an admin extension');
    await page.getByRole('button', { name: 'Run Say who I am' }).click();
    await sees(page.getByText('You are admin'));
    await inspect(page, 'extensions');
  });

  it('keeps a time zone, and changes the password', async () => {
    await install.addUser('mover');
    const page = await visit('mover', '/preferences');
    await page.getByRole('combobox', { name: 'Time zone' }).fill('Tokyo');
    await page.getByRole('option', { name: 'Asia/Tokyo' }).click();
    await page.getByLabel('Current password').fill(passwordOf('mover'));
    for (const label of ['New password', 'The new one again']) await page.getByLabel(label).fill('another one');
    await page.keyboard.press('Enter');
    await sees(page.getByText('Your password is changed.'));

    await page.reload();
    await expect.poll(() => page.getByRole('combobox', { name: 'Time zone' }).inputValue()).toBe('Asia/Tokyo');
    await inspect(page, 'preferences');
    expect((await install.login('mover', 'another one')).identity.user.login).toBe('mover');
  });
});
