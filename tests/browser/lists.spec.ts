import { readFile } from 'node:fs/promises';
import { startInstall } from '@redress/testing';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { sql, tableOf } from '../support/database.js';
import { choices, field, message, newFilter, newSchema, setFields, text } from '../support/definitions.js';

const desk = 'Help Desk Ticket';
const [requester, agent, manager] = [7001, 7002, 7003];
const listOf = (schema, query = {}) => `/schemas/${encodeURIComponent(schema)}?${new URLSearchParams(query)}`;

const bar = (page: Page) => page.getByRole('textbox', { name: 'Query', exact: true });
const button = (page: Page, name) => page.getByRole('button', { name, exact: true });
const row = (page: Page, hasText) => page.getByRole('row').filter({ hasText });
const titles = (page: Page) => page.locator('[role=gridcell][data-role=title]').allTextContents();
const lists = (page: Page, expected) => expect.poll(() => titles(page)).toEqual(expected);
const parameters = (page: Page) => Object.fromEntries(new URL(page.url()).searchParams);

async function search(page: Page, query) {
  await bar(page).fill(query);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Enter');
}

async function pick(page: Page, label, name) {
  await page.getByRole('combobox', { name: label }).fill(name);
  await page.getByRole('option', { name, exact: true }).click();
}

describe.skipIf(noBrowser)('lists in the browser', () => {
  let install, admin, rita;
  beforeAll(async () => {
    install = await startInstall({ demo: true });
    admin = install.admin;
    rita = await install.addUser('rita', { groups: [requester] });
    await install.addUser('ada', { groups: [agent, manager] });
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  async function newStock(rest = {}) {
    const fields = [
      field('Size', 'selection', { id: 600_000_001, type: choices('Small', 'Large') }),
      field('Count', 'integer', { id: 600_000_002 }),
      text('Shelf', { id: 600_000_003 }),
    ];
    const schema = await newSchema(admin, fields, rest);
    const stock = [
      ['Red cable', 'Small', 5],
      ['Blue cable', 'Large', 9],
      ['<img src=x onerror=alert(1)> 100%', 'Small', 9],
    ];
    const ids: string[] = [];
    for (const [name, Size, Count] of stock) {
      ids.push((await admin.entries.create(schema, { 'Short Description': name, Size, Count })).id);
    }
    return { schema, ids, names: stock.map(([name]) => name) };
  }

  it('completes a query, shows its faults, and searches by words, example and column', async () => {
    const { schema, names } = await newStock();
    const [red, blue, markup] = names;
    const page = await visit('admin', listOf(schema));
    await lists(page, names);
    expect(await page.getByRole('grid').locator('img').count()).toBe(0);

    await page.keyboard.press('/');
    await page.keyboard.type("'Siz");
    await sees(page.getByRole('option', { name: "'Size'", selected: true }));
    await page.keyboard.press('Enter');
    await page.keyboard.type(' = "L');
    await sees(page.getByRole('option', { name: '"Large"', selected: true }));
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    await lists(page, [blue]);
    await expect.poll(() => parameters(page)).toEqual({ q: `'Size' = "Large"` });

    await bar(page).fill(`'Count' > 1 AND 'Colour' = 2`);
    await sees(page.getByRole('alert').filter({ hasText: /column 17.*has no field "Colour"/ }));
    await expect.poll(() => page.locator('.cm-lintRange-error').allTextContents()).toEqual([`'Colour'`]);
    await page.keyboard.press('Tab');
    await sees(button(page, 'Clear the query').and(page.locator(':focus')));

    await search(page, '0%');
    await lists(page, [markup]);
    await search(page, 'CABLE');
    await lists(page, [red, blue]);
    await button(page, 'By example').click();
    await page.getByRole('textbox', { name: 'Count' }).fill('many');
    await page.keyboard.press('Enter');
    await sees(page.getByRole('textbox', { name: 'Count' }).and(page.locator('[aria-invalid=true]')));
    await page.getByRole('textbox', { name: 'Count' }).fill('> 6');
    await page.keyboard.press('Enter');
    await lists(page, [blue]);

    await button(page, 'Clear the query').click();
    await lists(page, [blue, markup]);
    await button(page, 'Filter by Size').click();
    await page.getByRole('checkbox', { name: 'Small' }).click();
    await lists(page, [markup]);
    await page.reload();
    await lists(page, [markup]);
    await button(page, 'Remove Count: > 6').click();
    await lists(page, [red, markup]);
  });

  it('keeps order and columns in the URL and in a saved search', async () => {
    const { schema, names } = await newStock();
    const [red, blue, markup] = names;
    const page = await visit('admin', listOf(schema, { columns: '8,600000002' }));
    await button(page, 'Count').click();
    await button(page, 'Count').click();
    await button(page, 'Short Description').click({ modifiers: ['Shift'] });
    await lists(page, [markup, blue, red]);
    await button(page, 'Columns and order').click();
    await pick(page, 'Add a column', 'Size');
    await button(page, 'Move Size earlier').click();
    await inspect(page, 'list-columns');
    await button(page, 'Columns and order').click();
    await expect.poll(() => parameters(page)).toEqual({ sort: '-600000002,8', columns: '8,600000001,600000002' });

    await search(page, 'cable');
    await lists(page, [blue, red]);
    await button(page, 'Save search').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Cables');
    await page.keyboard.press('Enter');
    await sees(page.getByRole('heading', { name: 'Cables' }));
    await expect.poll(() => bar(page).textContent()).toBe('cable');
    const stored = async (name) => JSON.parse((await admin.savedItems.get({ kind: 'search', schema, name })).content);
    expect((await stored('Cables')).columns).toEqual([8, 600_000_001, 600_000_002]);
    expect(await admin.entries.count(schema, (await stored('Cables')).query)).toBe(2);

    await search(page, `'Count' = 5`);
    await button(page, 'Saved search').click();
    await page.getByRole('menuitem', { name: 'Save changes' }).click();
    await sees(page.getByText('Saved "Cables".'));
    await button(page, 'Saved search').click();
    await page.getByRole('menuitem', { name: 'Rename or share' }).click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Few');
    await pick(page, 'Share with', 'Agent');
    await page.keyboard.press('Tab');
    await button(page, 'Save').click();
    await missing(page.getByRole('link', { name: 'Cables' }));
    expect(await admin.savedItems.list({ schema })).toMatchObject([{ name: 'Few', groups: [agent] }]);

    await page.goto(listOf(schema));
    await lists(page, names);
    await expect
      .poll(() => page.getByRole('columnheader').allTextContents())
      .toEqual(['', 'Short Description', 'Size', 'Count']);
    await page.getByRole('link', { name: 'Few' }).click();
    await lists(page, [red]);
    await button(page, 'Saved search').click();
    await page.getByRole('menuitem', { name: 'Delete saved search' }).click();
    await button(page, 'Delete').click();
    await missing(page.getByRole('link', { name: 'Few' }));
  });

  it('updates live, but moves no row under the pointer', async () => {
    const { schema, ids, names } = await newStock();
    const page = await visit('admin', listOf(schema, { sort: '-1' }));
    await lists(page, names.toReversed());
    await admin.entries.create(schema, { 'Short Description': 'Plug' });
    await lists(page, ['Plug', ...names.toReversed()]);

    await row(page, 'Blue cable').hover();
    await admin.entries.create(schema, { 'Short Description': 'Socket' });
    await admin.entries.set(schema, ids[1], { 'Short Description': 'Green cable' });
    await lists(page, ['Plug', names[2], 'Green cable', names[0]]);
    await sees(button(page, 'The list has changed. Update it'));
    await page.getByRole('heading', { name: schema }).hover();
    await lists(page, ['Socket', 'Plug', names[2], 'Green cable', names[0]]);
  });

  it('runs active links on a query, modifies all matches once, retries a refused one, and deletes', async () => {
    const { schema, ids, names } = await newStock();
    const link = (name, on, qualification, action) =>
      admin.activeLinks.create({ name, schemas: [schema], executeOn: [on], qualification, actions: [action] });
    await link('No secrets', 'query', `'Shelf' = "secret"`, message('error', 'That shelf is locked.'));
    await link('Top means nine', 'query', `'Shelf' = "top"`, setFields({ Shelf: '$NULL$', Count: '9' }));
    await link('Moving enlarges', 'modifyAll', `'Shelf' != $NULL$`, setFields({ Size: '"Large"' }));
    await newFilter(admin, schema, ['set'], [setFields({ Count: '$Count$ + 1' })]);
    const refusing = { name: 'Keep', qualification: `'Short Description' = "Blue cable"` };
    await newFilter(admin, schema, ['set'], [message('error', 'Blue stays here.')], refusing);

    const page = await visit('admin', listOf(schema));
    await button(page, 'By example').click();
    await page.getByRole('textbox', { name: 'Shelf' }).fill('secret');
    await page.keyboard.press('Enter');
    await sees(page.getByText('That shelf is locked.'));
    expect(parameters(page)).toEqual({});
    await page.getByRole('textbox', { name: 'Shelf' }).fill('top');
    await page.keyboard.press('Enter');
    await lists(page, names.slice(1));
    await expect.poll(() => parameters(page)).toEqual({ 'is.600000002': '9' });

    await page.reload();
    await sees(page.getByText('2 entries'));
    await button(page, 'More actions').click();
    await page.getByRole('menuitem', { name: 'Modify all matches' }).click();
    await pick(page, 'Add a field to change', 'Shelf');
    await page.getByRole('dialog').getByRole('textbox', { name: 'Shelf' }).fill('B2');
    await inspect(page, 'modify-all');
    await button(page, 'Continue').click();
    await button(page, 'Modify 2 entries').click();
    await sees(page.getByText('1 of 2 entries modified, 1 refused.'));
    await sees(row(page, ids[1]).filter({ hasText: 'Blue stays here.' }));
    await inspect(page, 'modify-all-refused');
    await admin.filters.delete('Keep');
    await button(page, 'Try the refused again').click();
    await sees(page.getByText('No entry matches'));
    const stock = await Promise.all(ids.map(async (id) => (await admin.entries.get(schema, id)).values));
    const moved = { Shelf: 'B2', Size: 'Large', Count: 10 };
    expect(stock).toMatchObject([{ Shelf: null, Size: 'Small', Count: 5 }, moved, moved]);

    await button(page, 'Clear the search').click();
    await lists(page, names);
    for (const key of ['j', 'j', 'Space', 'j', 'j', 'Space']) await page.keyboard.press(key);
    await sees(page.getByText('2 of 3 selected'));
    await button(page, 'Delete').click();
    await button(page, 'Delete 2 entries').click();
    await lists(page, [names[1]]);
  });

  it('lets links change the example, stops and resumes a modify-all, and leads to export, report and import', async () => {
    const { schema } = await newStock();
    await admin.entries.create(schema, { 'Short Description': 'Plug' });
    const change = (field, rest) => ({ kind: 'changeField', field, properties: [], ...rest });
    await admin.activeLinks.create({
      ...{ name: 'Rack', schemas: [schema], executeOn: ['return'], focusField: 'Count' },
      actions: [change('Shelf', { label: 'Rack', focus: true }), change('Size', { hidden: true })],
    });
    await newFilter(admin, schema, ['set'], [setFields({ Shelf: '$Shelf$ + "!"' })]);
    const page = await visit('admin', listOf(schema));
    const focused = page.getByRole('textbox', { name: 'Rack' }).and(page.locator(':focus'));
    await button(page, 'By example').click();
    await page.getByRole('textbox', { name: 'Count' }).press('Enter');
    await sees(focused);
    await expect.poll(() => page.getByRole('search').getByText('Size').count()).toBe(0);
    await button(page, 'By example').click();

    const fromMenu = async (name) => {
      await button(page, 'More actions').click();
      await page.getByRole('menuitem', { name }).click();
    };
    await sees(page.getByText('4 entries'));
    await fromMenu('Modify all matches');
    await pick(page, 'Add a field to change', 'Count');
    await pick(page, 'Add a field to change', 'Shelf');
    await page.getByRole('dialog').getByRole('textbox', { name: 'Count' }).press('Enter');
    await sees(focused);
    await page.keyboard.type('C3');
    let [sent, release] = [0, undefined];
    const released = new Promise((resolve) => (release = resolve));
    await page.route('**/SetEntry', (route) => {
      sent++;
      return released.then(() => route.continue());
    });
    await button(page, 'Continue').click();
    await button(page, 'Modify 4 entries').click();
    await expect.poll(() => sent).toBe(3);
    await button(page, 'Stop').click();
    release();
    await sees(page.getByText('3 of 4 entries modified, 1 not tried.'));
    await button(page, 'Go on').click();
    await sees(page.getByText('Modified 4 entries.'));
    expect(await admin.entries.count(schema, `'Shelf' = "C3!"`)).toBe(4);

    await search(page, 'cable');
    await sees(page.getByText('2 entries'));
    await fromMenu('Export');
    const downloading = page.waitForEvent('download');
    await page.getByRole('dialog', { name: 'Export 2 entries' }).getByRole('button', { name: 'Export' }).click();
    expect(await readFile(await (await downloading).path(), 'utf8')).toMatch(/Red cable.*Blue cable[^\n]*\s*$/s);
    await page.getByRole('link', { name: 'Report' }).click();
    await sees(page.getByText(`2 entries of ${schema} where`));
    await page.goBack();
    await fromMenu('Import');
    await expect.poll(() => page.getByRole('combobox', { name: 'Into the schema' }).inputValue()).toBe(schema);
  });

  it('shows requesters and agents where they stand', async () => {
    const { id } = await rita.entries.create(desk, { Summary: 'The projector in room 4 flickers' });
    const page = await visit('rita');
    await sees(page.getByRole('link', { name: `New ${desk}` }));
    await sees(page.getByRole('link', { name: /The projector in room 4 flickers.*New/ }));
    await sees(page.getByRole('main').getByRole('link', { name: /My requests.* 1$/ }));
    expect(await page.getByRole('link', { name: 'New Knowledge Article' }).count()).toBe(0);

    await admin.entries.set(desk, id, { 'Assigned To': 'ada' });
    const adas = await visit('ada');
    await sees(adas.getByRole('region', { name: 'Assigned to you' }).getByText('The projector in room 4 flickers'));
    await inspect(adas, 'home');
    await adas.getByRole('main').getByRole('link', { name: 'All open tickets' }).click();
    await sees(row(adas, id));
    await inspect(adas, 'list');
    await button(adas, 'By example').click();
    await search(adas, `hd${Number(id.slice(2))}`);
    await lists(adas, ['The projector in room 4 flickers']);
    await inspect(adas, 'list-example');
  });

  it('copes with a strict server, a join, a display-only schema and many schemas', async () => {
    const shape = {
      kind: 'join',
      primary: 'User',
      secondary: 'Group',
      outer: false,
      qualification: `'Group ID' = ${agent}`,
    };
    const fields = [{ origin: { member: 'primary', fieldId: 101 } }];
    await admin.schemas.create({ name: 'Pairs', shape, fields }, { allowReservedIds: true });
    await admin.schemas.create({ name: 'Wizard', shape: { kind: 'displayOnly' } });
    for (let made = 0; made < 6; made++) await newSchema(admin);
    const page = await visit('admin', listOf('Pairs', { sort: '101' }));
    await lists(page, ['Mailbox', 'ada', 'admin', 'rita']);
    await search(page, 'RIT');
    await lists(page, ['rita']);
    expect(await page.getByRole('link', { name: 'Wizard' }).count()).toBe(0);
    await page.getByRole('textbox', { name: 'Find a schema' }).fill('wiz');
    await page.getByRole('link', { name: 'Wizard' }).click();
    await sees(page.getByText('This form keeps no entries'));

    await admin.settings.set({ allowUnqualifiedSearches: false, maxEntriesPerList: 4 });
    onTestFinished(() => admin.settings.set({ allowUnqualifiedSearches: true, maxEntriesPerList: 0 }));
    const adas = await visit('ada', listOf(desk));
    await sees(adas.getByText('Search to see entries'));
    await search(adas, `'Request ID' <= "HD000010"`);
    await expect.poll(async () => new Set(await titles(adas)).size).toBe(10);
  });

  it('scrolls and jumps through a million entries with a few pages, and comes back to its place', async () => {
    const schema = await newSchema(admin);
    await sql(
      install,
      `INSERT INTO ${await tableOf(install, schema)} (c1, version, c7, c8)
      SELECT lpad(n::text, 15, '0'), 1, 0, 'Item ' || n FROM generate_series(1, 1000000) n`,
    );
    const page = await visit('admin', '/inbox');
    let fetched = 0;
    page.on('request', (request) => request.url().endsWith('/ListEntries') && fetched++);
    await page.goto(listOf(schema));
    const item = (number) => page.getByRole('link', { name: `Item ${number}`, exact: true });
    const grid = page.getByRole('grid');
    const isInView = async (number) => {
      const [inner, outer] = [await item(number).boundingBox(), await grid.boundingBox()];
      return inner && outer && inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
    };
    const dragTo = (share) =>
      grid.evaluate((it, to) => it.scrollTo(0, (it.scrollHeight - it.clientHeight) * to), share);

    await sees(page.getByText('1,000,000 entries'));
    await item(1).hover();
    await page.mouse.wheel(0, 1900);
    await sees(item(60));
    await page.mouse.wheel(0, 1900);
    await sees(item(110));
    await dragTo(1);
    await expect.poll(() => isInView(1_000_000)).toBe(true);
    await dragTo(0.5);
    await expect.poll(() => isInView(500_000)).toBe(true);
    expect(await page.getByRole('row').count()).toBeLessThan(60);
    expect(fetched).toBeGreaterThan(3);
    expect(fetched).toBeLessThan(12);

    await item(500_000).click();
    await page.waitForURL(/entries\/0+500000$/);
    await missing(grid);
    await page.goBack();
    await expect.poll(() => isInView(500_000)).toBe(true);
    await page.keyboard.press('j');
    await page.keyboard.press('Enter');
    await page.waitForURL(/entries\/0+500001$/);
  });
});
