import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { change, field, text, usableBy, view } from '../support/definitions.js';

const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
const input = (within, name) => within.getByRole('textbox', { name, exact: true });
const row = (page, hasText) => page.getByRole('row').filter({ hasText });
const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });

async function choose(page, label, option) {
  await page.getByRole('combobox', { name: label, exact: true }).click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

async function fromMenu(page, item) {
  await button(page, 'More actions').click();
  await page.getByRole('menuitem', { name: item }).click();
}

const summary = { id: 8, name: 'Summary', permissions: change(0) };
const schemaWith = (admin, name, fields) =>
  admin.schemas.create(
    { name, permissions: usableBy(0), fields: [{ id: 1, permissions: view(0) }, summary, ...fields] },
    { allowReservedIds: true },
  );

describe.skipIf(noBrowser)('full text and peers in the browser', { timeout: 400_000 }, () => {
  let london, paris, admin;
  beforeAll(async () => {
    london = await startInstall();
    paris = await startInstall();
    admin = london.admin;
  });
  afterAll(() => Promise.all([london?.stop(), paris?.stop()]));
  const visit = useBrowser(() => london);

  it('searches all schemas as one types, weighs a list, and runs the index', async () => {
    const marked = (name, kind = 'character') =>
      field(name, kind, { type: { fullText: true }, permissions: change(0) });
    await schemaWith(admin, 'Fault', [marked('Details'), marked('Log', 'diary')]);
    await schemaWith(admin, 'Article', [marked('Answer')]);
    await admin.entries.create('Fault', { Summary: 'Dry', Details: 'The toner is low.' });
    await admin.entries.create('Fault', { Summary: 'Wet', Details: 'Coffee in the keyboard.' });
    const { id } = await admin.entries.create('Fault', {
      Summary: 'Smoke on the third floor',
      Details: 'The <b>printer</b> jams, and its toner smells.',
      Log: 'Both printers were cleaned.',
    });
    for (let n = 1; n <= 22; n++) {
      await admin.entries.create('Article', { Summary: `Guide ${n}`, Answer: `Restart printer ${n}, and wait.` });
    }
    await london.addUser('reader');
    await eventually(async () => {
      const { backlog, indexes } = await admin.calls.getFullTextStatus({});
      return [backlog, ...indexes.map(({ state }) => state)];
    }).toEqual([0, 'ready', 'ready', 'ready']);

    const page = await visit('reader', '/inbox');
    const palette = page.getByRole('dialog', { name: 'Command palette' });
    await button(page, /Search or go to/).click();
    await palette.getByRole('combobox').fill('printers ja');
    const hit = palette.getByRole('option', { name: /Smoke on the third floor/ });
    await sees(hit.locator('mark'));
    await inspect(page, 'search-palette');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    await page.waitForURL(`**/entries/${id}`);

    await page.keyboard.press('Control+K');
    await palette.getByRole('combobox').fill('printer');
    await sees(palette.locator('[data-combobox-selected]', { hasText: 'All results for “printer”' }));
    await page.keyboard.press('Enter');
    const hits = page.getByRole('list', { name: 'Hits, best first' }).getByRole('listitem');
    await sees(page.getByText('23 entries'));
    const firstPage = await hits.getByRole('link').allTextContents();
    await button(page, 'Next').click();
    await missing(hits.nth(3));
    await page.reload();
    await sees(hits.nth(2));
    expect(new Set([...firstPage, ...(await hits.getByRole('link').allTextContents())]).size).toBe(23);

    await choose(page, 'Schemas to search', 'Fault');
    await sees(page.getByText('1 entry', { exact: true }));
    expect(await hits.textContent()).toContain('The <b>printer</b> jams');
    expect((await hits.locator('mark').allTextContents()).sort()).toEqual(['printer', 'printers']);
    await page.getByRole('searchbox').fill('toner');
    await sees(page.getByText('2 entries'));
    await inspect(page, 'search');
    await page.keyboard.press('ArrowDown');
    await sees(hits.first().locator('a:focus'));

    const weighed = `/schemas/Fault?${new URLSearchParams({ q: `'Details' LIKE "toner,jam"`, columns: '8' })}`;
    const titles = () => page.getByRole('gridcell').getByRole('link').allTextContents();
    await page.goto(weighed);
    await eventually(titles).toEqual(['Smoke on the third floor', 'Dry']);
    await inspect(page, 'weights');
    await button(page, 'Weight').click();
    await eventually(titles).toEqual(['Dry', 'Smoke on the third floor']);

    const operator = await visit('admin', '/admin/full-text');
    const dialog = operator.getByRole('dialog');
    await sees(row(operator, 'Details').getByText('Ready'));
    await inspect(operator, 'full-text');
    await button(operator, 'Reindex the schema Fault').click();
    await button(dialog, 'Reindex').click();
    await sees(operator.getByText('Reindexing 2 fields.'));

    await operator.getByRole('tab', { name: 'Settings' }).click();
    await operator.getByLabel('Stop words').fill('the');
    await operator.keyboard.press('Enter');
    await choose(operator, 'Wildcards', 'Drop the one at the start');
    await operator.getByText('Keep the index').click();
    await button(operator, 'Save').click();
    await sees(operator.getByText('The index is off.'));
    await inspect(operator, 'full-text-settings');
    expect((await admin.calls.getSettings({})).settings).toMatchObject({
      fullTextEnabled: false,
      fullTextStopWords: ['the'],
      fullTextMatch: 'ignoreLeading',
    });

    await page.goto(weighed);
    await sees(page.getByText(/matched as a whole.*index is off/));
    await page.goto('/search?q=toner');
    await sees(page.getByText('The full-text index is off', { exact: true }));

    await admin.calls.setSettings({ changes: { fullTextEnabled: true } });
    await operator.goto('/admin/users');
    await row(operator, 'reader').getByText('reader').first().click();
    await choose(operator, 'Full-text seat', 'None');
    await button(dialog, 'Save').click();
    await missing(dialog);
    await page.getByRole('searchbox').fill('coffee');
    await sees(page.getByText('You have no full-text seat', { exact: true }));
  });

  it('sets up a peer and a mapping, hands an entry over, and returns another', async () => {
    await schemaWith(admin, 'Ticket', [text('Place', { id: 600, permissions: change(0) })]);
    await schemaWith(paris.admin, 'Ticket', [text('Lieu', { id: 601 })]);
    const openSchemas = [{ schema: 'Ticket', access: 'write' }];
    await paris.admin.peers.create({ name: 'London', address: london.grpc, knownAs: 'Paris', openSchemas });

    const page = await visit('admin', '/admin/new/peers');
    const dialog = page.getByRole('dialog');
    await input(page, 'Name').fill('Paris');
    await input(page, 'Address').fill(paris.grpc);
    await input(page, 'It knows us as').fill('London');
    await button(page, 'Open a schema').click();
    await button(page, 'Save').click();
    await sees(page.getByText('Choose open schema 1, or remove its row.'));
    await choose(page, 'Open schema 1', 'Ticket');
    await choose(page, 'Access to open schema 1', 'Transfers too');
    await button(page, 'Save').click();

    await button(page, 'Set the secret').click();
    await button(dialog, 'Generate').click();
    const secret = await input(dialog, 'Secret').inputValue();
    await inspect(page, 'peer-secret');
    await button(dialog, 'Save the secret').click();
    await missing(dialog);
    await button(page, 'Test this peer').click();
    await sees(dialog.getByText('It cannot be used'));
    await page.keyboard.press('Escape');
    await paris.admin.peers.setCredentials('London', { secret });
    await button(page, 'Test this peer').click();
    await sees(dialog.getByText('Ticket, to read and write'));
    await page.keyboard.press('Escape');
    await missing(dialog);
    await page.getByRole('switch', { name: 'Call it over TLS' }).click();
    await inspect(page, 'peer');
    await page.getByRole('switch', { name: 'Call it over TLS' }).click();
    await page.getByRole('tab', { name: 'Credentials' }).click();
    await sees(button(page, 'Replace the secret'));
    expect(await page.content()).not.toContain(secret);

    await page.goto('/admin/new/mappings');
    await input(page, 'Name').fill('To Paris');
    await choose(page, 'From the schema', 'Ticket');
    await choose(page, 'To the peer', 'Paris');
    await input(page, 'Into its schema').fill('Demande');
    await choose(page, 'A field at the peer gets its value from', 'Rules of your own');
    await input(page, 'Field of rule 1').fill('8');
    await input(page, 'Value of rule 1').fill('$Summary$');
    await button(page, 'Add a rule').click();
    await input(page, 'Field of rule 2').fill('Lieu');
    await input(page, 'Value of rule 2').fill('"UK: " + $Place$');
    await choose(page, 'A field here gets its value from', 'Rules of your own');
    await choose(page, 'Field of return rule 1', 'Summary');
    await input(page, 'Value of return rule 1').fill('$8$');
    await button(page, 'Save').click();
    await sees(page.getByText('All changes are saved'));
    await inspect(page, 'mapping');

    // Paris has no schema Demande, so the transfer fails until the mapping is mended.
    const { id } = await admin.entries.create('Ticket', { Summary: 'Lift stuck', Place: 'Soho' });
    const entryPath = `/schemas/Ticket/entries/${id}`;
    await page.goto(entryPath);
    await fromMenu(page, 'Transfer to a peer');
    await button(dialog, 'Transfer').click();
    await sees(page.getByText('The transfer for Paris has failed.'));
    await page.getByRole('main').getByRole('link', { name: 'Pending operations' }).click();
    await sees(row(page, id).getByText(/Demande/));
    await inspect(page, 'pending');
    await page.getByRole('link', { name: 'Peers', exact: true }).click();
    await sees(row(page, 'Paris').getByText('1 failed'));
    await inspect(page, 'peers');
    await page.getByRole('link', { name: '1 failed' }).click();
    await button(page, `Retry: the transfer of Ticket ${id}`).click();
    await sees(page.getByText('Queued 1 operation.'));
    await sees(row(page, id).getByText('Failed', { exact: true }));
    await button(page, 'Cancel all').click();
    await button(dialog, 'Cancel them').click();
    await sees(page.getByText('No such operation is pending'));

    await admin.mappings.set('To Paris', { toSchema: 'Ticket' });
    await page.goto(entryPath);
    await fromMenu(page, 'Transfer to a peer');
    await button(dialog, 'Transfer').click();
    await sees(page.getByText('This is a read-only copy. Its master is at Paris'));
    await missing(button(page, 'Save'));
    expect((await paris.admin.entries.get('Ticket', id)).values).toMatchObject({ Lieu: 'UK: Soho' });
    await paris.admin.entries.set('Ticket', id, { Summary: 'Lift freed' });
    await sees(page.getByRole('heading', { name: 'Lift freed' }));
    await inspect(page, 'copy');

    const theirs = (await paris.admin.entries.create('Ticket', { Summary: 'Ascenseur' })).id;
    await paris.admin.mappings.create({ name: 'To London', fromSchema: 'Ticket', toServer: 'London' });
    await paris.admin.calls.transferEntries({ schema: 'Ticket', entryIds: [theirs], mapping: 'To London' });
    const roleInParis = async () =>
      (await paris.admin.calls.getCustody({ schema: 'Ticket', entryId: theirs })).custody?.role;
    await eventually(roleInParis).toBe('copy');
    await page.goto(`/schemas/Ticket/entries/${theirs}`);
    await fromMenu(page, 'Return to Paris');
    await button(dialog, 'Return').click();
    await eventually(roleInParis).toBe('master');
    await sees(page.getByText('This is a read-only copy. Its master is at Paris'));

    await page.goto('/admin/history?kind=mapping&name=To+Paris');
    await button(page, /Changed distributed mapping “To Paris”/).click();
    await sees(page.getByText('removed: toSchema: Demande'));
  });
});
