import { readFile } from 'node:fs/promises';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';

const tickets = 'Help Desk Ticket';
const input = (page, name) => page.getByRole('textbox', { name, exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const pathOf = (schema, rest) => `/schemas/${encodeURIComponent(schema)}/${rest}`;

describe.skipIf(noBrowser)('real forms in the browser', () => {
  let install, admin;
  beforeAll(async () => {
    install = await startInstall({ demo: true });
    ({ admin } = install);
    for (const name of ['rita', 'ralf']) await install.addUser(name, { groups: [7001] });
    await install.addUser('ada', { groups: [7002] });
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  it('takes a ticket from its requester, through an agent, to its resolution', async () => {
    const [rita, ada] = await Promise.all([visit('rita', pathOf(tickets, 'new')), visit('ada', '/')]);
    await sees(ada.getByRole('button', { name: /^Inbox/ }));
    await input(rita, 'Summary').fill('The printer on the third floor prints pale pages');
    await input(rita, 'Description').fill(
      'Since Monday all pages are too pale to read.\nShaking the toner did not help.',
    );
    await input(rita, 'Category').click();
    await rita.getByRole('option', { name: 'Hardware' }).click();
    await sees(rita.getByRole('grid', { name: 'Articles that may help' }).getByRole('link'));
    await rita.getByRole('combobox', { name: 'Impact' }).click();
    await rita.getByRole('option', { name: 'Everyone' }).click();
    await sees(rita.getByRole('group', { name: 'Expected priority' }).getByText('High'));
    await inspect(rita, 'ticket-new');
    await button(rita, 'Submit').click();
    await rita.waitForURL('**/entries/*');
    const id = rita.url().split('/').at(-1);

    await sees(button(ada, 'Inbox, 1 unread'));
    await sees(ada.getByText(`New ticket ${id}: The printer on the third floor`));
    await ada.goto(pathOf(tickets, `entries/${id}`));
    await button(ada, 'Take').click();
    await missing(button(ada, 'Take'));
    await sees(rita.getByRole('group', { name: 'Status' }).getByText('In Progress'));

    await input(ada, 'Work Log').fill('I will bring a new toner this afternoon.');
    await ada.getByText('Internal Notes', { exact: true }).click();
    await input(ada, 'Internal Notes').fill('This is our last toner. Order more.');
    const buffer = Buffer.from('Replace the toner');
    await ada.locator('input[type=file]').setInputFiles({ name: 'manual.txt', mimeType: 'text/plain', buffer });
    await button(ada, 'Add 2 notes').click();
    await sees(rita.getByText('I will bring a new toner'));
    await sees(rita.getByRole('link', { name: 'manual.txt' }));
    await input(rita, 'Work Log').fill('Thank you! I am in until five.');
    await button(rita, 'Add note').click();
    await sees(ada.getByRole('region', { name: 'Timeline' }).getByText('I am in until five'));

    await button(ada, 'Resolve').click();
    await sees(input(ada, 'Resolution').and(ada.locator(':focus')));
    await ada.keyboard.type('Replaced the toner.');
    await inspect(ada, 'ticket-agent');
    await button(ada, 'Resolve').click();
    await sees(rita.getByRole('group', { name: 'Status' }).getByText('Resolved'));
    await inspect(rita, 'ticket-requester');
    expect(await rita.locator('main').innerText()).not.toMatch(/Internal Notes|last toner/);
    expect((await admin.entries.get(tickets, id)).values).toMatchObject({
      ...{ Status: 'Resolved', Priority: 'High', 'Assigned To': 'ada', 'Attachment 1': { name: 'manual.txt' } },
      'Internal Notes': [{ user: 'ada' }],
    });

    const ralf = await visit('ralf', pathOf(tickets, `entries/${id}`));
    await sees(ralf.getByText('There is no such entry'));
    expect(await ralf.locator('body').innerText()).not.toContain('printer');

    await input(rita, 'Work Log').fill('One more thing');
    await admin.entries.set(tickets, id, { Submitter: 'ralf' });
    await sees(rita.getByText('You can no longer see this entry'));
    expect(await input(rita, 'Work Log').inputValue()).toBe('One more thing');
  });

  it('makes a user in the form of the User schema', async () => {
    const page = await visit('admin', pathOf('User', 'new'));
    await input(page, 'Login Name').fill('newcomer');
    await page.getByLabel('Password', { exact: true }).fill('a long password');
    await page.getByRole('combobox', { name: 'Group List' }).fill('Mana');
    await sees(page.getByRole('option', { name: 'Manager' }));
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await button(page, 'Submit').click();
    await sees(page.getByRole('heading', { name: 'newcomer' }));
    const client = await install.login('newcomer', 'a long password');
    expect((await client.calls.verifyUser({})).user.groups).toEqual([7003]);
  });

  describe.skipIf(!hasRemedyExports)('from Remedy', () => {
    beforeAll(async () => {
      const names = ['aptest51.def', 'xm_foundation_8_1.def'];
      const files = await Promise.all(
        names.map(async (name) => ({ name, content: await readFile(remedyExport(name)) })),
      );
      await admin.importDefinitions(files, { skipUnresolved: true });
    });

    it.each(['ARSperl Test', 'ARSperl Test2', 'ARSperl Test3'])('submits and modifies in %s', async (schema) => {
      const page = await visit('admin', pathOf(schema, 'new'));
      const summary = input(page, /^(Short Description|SD-AT2)$/);
      await summary.fill('From the browser');
      for (const box of await page.locator('input[aria-required=true]').all()) {
        if ((await box.inputValue()) === '') await box.fill('admin');
      }
      await button(page, 'Submit').click();
      await page.waitForURL('**/entries/*');
      // The address changes while the form that was submitted is still there.
      await sees(button(page, 'Save'));
      await summary.fill('Changed');
      await button(page, 'Save').click();
      await missing(page.getByText('unsaved change'));
      if (schema === 'ARSperl Test') await inspect(page, 'remedy-entry');
      expect(await admin.entries.count(schema, `'8' = "Changed"`)).toBe(1);
    });

    it.each(['ARSperl Test-join', 'XM:Event Injection'])('draws %s', async (schema) => {
      const page = await visit('admin', pathOf(schema, 'new'));
      await sees(button(page, 'Submit'));
      await inspect(page, schema.replace(/\W/g, '-'));
    });
  });
});
