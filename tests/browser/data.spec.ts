import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startInstall } from '@redress/testing';
import { BlobReader, TextWriter, ZipReader } from '@zip.js/zip.js';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { field, newSchema, text } from '../support/definitions.js';

const tickets = 'Help Desk Ticket';
const reportOf = (schema, query = {}) => `/schemas/${encodeURIComponent(schema)}/report?${new URLSearchParams(query)}`;
const importInto = (schema) => `/import?schema=${encodeURIComponent(schema)}`;
const button = (page, name) => page.getByRole('button', { name, exact: typeof name === 'string' });
const select = (page, name) => page.getByRole('combobox', { name, exact: true });

async function choose(page, label, option) {
  await select(page, label).fill(option);
  await page.getByRole('option', { name: option, exact: true }).click();
}

async function give(page, opener, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, opener).click()]);
  await chooser.setFiles(files);
}

async function downloaded(page, locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), locator.click()]);
  return { name: download.suggestedFilename(), mimeType: 'text/plain', buffer: await readFile(await download.path()) };
}

const cellsOf = (page, name) =>
  page
    .getByRole('table', { name })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));

describe.skipIf(noBrowser)('reports and data files in the browser', () => {
  let install, admin;
  beforeAll(async () => {
    install = await startInstall({ demo: true });
    ({ admin } = install);
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  const newAssets = (...more) =>
    newSchema(admin, [text('Place'), field('Bought', 'date'), field('Cost', 'decimal'), ...more]);
  const valuesIn = async (schema, fields) =>
    (await admin.entries.list(schema, { fields, sort: ['1'] })).entries.map(({ values }) => Object.values(values));

  async function exported(page, format, ...ticks) {
    await button(page, 'Export').click();
    await page.getByRole('menuitem', { name: 'The entries' }).click();
    const dialog = page.getByRole('dialog');
    for (const label of [format, 'All fields', ...ticks]) await dialog.getByLabel(label).check();
    if (ticks.length > 0) await inspect(page, 'export');
    const file = await downloaded(page, button(dialog, 'Export'));
    await missing(dialog);
    return file;
  }

  it('groups the help desk, with a chart and the figures of the SDK, and saves, shares and prints that', async () => {
    const page = await visit('admin', reportOf(tickets));
    const where = `'Status' != "Closed" AND NOT ('Summary' LIKE "%de%")`;
    await page.getByRole('textbox', { name: 'Search' }).fill(where);
    await button(page, 'Search').last().click();
    await choose(page, 'Group by', 'Status');
    await choose(page, 'Then by', 'Priority');
    await select(page, 'Chart').click();
    await page.getByRole('option', { name: 'Bars' }).click();
    await sees(
      page.getByRole('img', { name: /^Entries by Status and Priority/ }).locator('.recharts-bar-rectangle path'),
    );
    await page.getByRole('table', { name: 'Summary' }).scrollIntoViewIfNeeded();
    await inspect(page, 'report');

    const count = (groupBy) => admin.entries.statistics(tickets, { statistic: 'count', where, groupBy });
    const [[total], statuses, pairs] = await Promise.all([[], ['Status'], ['Status', 'Priority']].map(count));
    const lines = statuses.flatMap(({ group: [status], result }) => [
      ...pairs.filter(({ group }) => group[0] === status).map((pair) => [...pair.group, String(pair.result)]),
      [status, 'Subtotal', String(result)],
    ]);
    expect(statuses.length).toBeGreaterThan(2);
    expect(await cellsOf(page, 'Summary')).toEqual([...lines, ['Total', '', String(total.result)]]);
    expect((await cellsOf(page, 'Entries')).filter(([id]) => /^HD\d+$/.test(id))).toHaveLength(total.result);
    const link = await page.getByRole('table', { name: 'Summary' }).getByRole('link').first().getAttribute('href');
    const q = new URL(link, install.http).searchParams.get('q');
    expect(await admin.entries.count(tickets, q)).toBe(statuses[0].result);

    await button(page, 'Save').click();
    await page.getByLabel('Name').fill('Open work');
    await choose(page, 'Share with', 'Manager');
    await page.getByLabel('Name').press('Enter');
    await sees(page.getByRole('heading', { name: 'Open work' }));

    await install.addUser('meg', { groups: [7003] });
    const other = await visit('meg', reportOf(tickets, { saved: 'Open work' }), { colorScheme: 'dark' });
    await sees(other.locator('.recharts-bar-rectangle path'));
    expect(await cellsOf(other, 'Summary')).toEqual(await cellsOf(page, 'Summary'));
    await other.emulateMedia({ media: 'print' });
    await missing(select(other, 'Group by'));
    const shots = process.env.REDRESS_TEST_SCREENSHOTS;
    expect(String(await other.pdf({ path: shots && join(shots, 'report.pdf') }))).toMatch(/^%PDF/);

    await page.goto(reportOf(tickets, { group: '3:day', stats: 'count,maximum:6', chart: 'line', detail: 'no' }));
    await sees(page.locator('.recharts-line-curve'));
    await button(page, 'Export').click();
    const summary = await downloaded(page, page.getByRole('menuitem', { name: 'The summary' }));
    expect(String(summary.buffer)).toContain(`"Total",${await admin.entries.count(tickets)},`);
    await page.goto(reportOf(tickets, { group: '7', chart: 'pie', detail: 'no' }));
    await sees(page.locator('.recharts-pie-sector'));
  });

  it('exports CSV and xlsx that import again to the same values, and never a file that lacks entries', async () => {
    const more = [field('Seen', 'time'), field('Log', 'diary')];
    const source = await newAssets(...more);
    const Seen = new Date('2026-03-29T01:30:00Z');
    await admin.entries.create(source, { 8: '=1+1', Place: 'Zoë\'s "desk",\nleft', Cost: '-1.25', Seen, Log: '漢' });
    await admin.entries.create(source, { 8: '007', Bought: '2026-03-04' });
    const fields = [1, 2, 3, 7, 8, 'Place', 'Bought', 'Cost', 'Seen', 'Log'];
    const report = await visit('admin', reportOf(source));

    for (const format of ['CSV', 'Excel workbook']) {
      const file = await exported(report, format);
      if (format === 'CSV') expect(String(file.buffer)).toContain(`"'=1+1"`);
      const copy = await newAssets(...more);
      const page = await visit('admin', importInto(copy), { timezoneId: 'Asia/Tokyo' });
      await give(page, 'Choose a file', file);
      await sees(page.getByRole('table', { name: 'Preview' }));
      expect(await select(page, 'Format').inputValue()).toBe(format);
      await button(page, 'Continue').click();
      await button(page, 'Import 2 rows').click();
      await sees(page.getByText('The import is done'));
      expect(await valuesIn(copy, fields)).toEqual(await valuesIn(source, fields));
    }

    await admin.settings.set({ maxEntriesPerList: 1 });
    try {
      await button(report, 'Export').click();
      await report.getByRole('menuitem', { name: 'The entries' }).click();
      await button(report.getByRole('dialog'), 'Export').click();
      await sees(report.getByText('The export would lack entries'));
    } finally {
      await admin.settings.set({ maxEntriesPerList: 0 });
    }
  });

  it('asks about a date in a Windows-1252 file, maps it, and takes the log of its bad row again', async () => {
    const schema = await newAssets();
    const lines = [
      'Inventar, März',
      'Gerät;place;Bought;Cost',
      'Kaffeemühle;Küche;03/04/2026;1.234,50',
      'Écran 27";Büro;05/06/2026;viel',
      'Drucker;Flur;01/02/2026;99,90',
    ];
    const buffer = iconv.encode(lines.join('\r\n'), 'windows-1252');
    const page = await visit('admin', importInto(schema));
    await give(page, 'Choose a file', { name: 'inventar.csv', mimeType: 'text/csv', buffer });
    await sees(page.getByText('Which day is 03/04/2026?'));
    await inspect(page, 'import-question');
    await button(page, /April 3/).click();
    await choose(page, 'Field for column Gerät', 'Short Description');
    await choose(page, 'Add a value for a field', 'Assigned To');
    await choose(page, 'Value for Assigned To', '$USER$');
    await sees(page.getByRole('cell', { name: '$USER$' }));
    await sees(page.getByText(/Will be rejected.*"viel"/));
    const found = await Promise.all(['Encoding', 'Delimiter'].map((label) => select(page, label).inputValue()));
    expect(found).toEqual(['Western (Windows-1252)', 'Semicolon']);
    expect(await page.locator('main').innerText()).not.toMatch(/--\w/);
    await page.getByRole('table', { name: 'Preview' }).scrollIntoViewIfNeeded();
    await inspect(page, 'import-columns');
    const mapping = await downloaded(page, button(page, 'Save the mapping'));

    await button(page, 'Continue').click();
    await button(page, 'Import 3 rows').click();
    await sees(page.getByText('The import is done'));
    await inspect(page, 'import-result');
    expect(await cellsOf(page, 'Rejected rows')).toEqual([['4', expect.stringContaining('"viel"')]]);
    const log = await downloaded(page, button(page, 'Download the log'));
    expect(log.name).toBe('inventar.rejected.csv');
    await give(page, 'Choose a file', { ...log, buffer: Buffer.from(String(log.buffer).replace(';"viel"', ';1,500')) });
    await button(page, 'Continue').click();
    await button(page, 'Import 1 row').click();
    await sees(page.getByText('The import is done'));
    const stored = await valuesIn(schema, [4, 8, 'Place', 'Bought', 'Cost']);
    expect(stored).toEqual([
      ['admin', 'Kaffeemühle', 'Küche', '2026-04-03', '1234.50'],
      ['admin', 'Drucker', 'Flur', '2026-02-01', '99.90'],
      ['admin', 'Écran 27"', 'Büro', '2026-06-05', '1.50'],
    ]);

    // The command line and the wizard both read the mapping that was saved.
    await writeFile(join(install.folder, 'inventar.csv'), buffer);
    await writeFile(join(install.folder, mapping.name), mapping.buffer);
    const { stdout } = await install.cli(['data', 'import', '--mapping', join(install.folder, mapping.name)]);
    expect(stdout).toContain('2 created');
    await page.goto('/import');
    await give(page, 'Load a mapping', mapping);
    await give(page, 'Choose a file', join(install.folder, 'inventar.csv'));
    await sees(page.getByRole('cell', { name: 'Apr 3, 2026' }));
  });

  it('takes attachments from a folder, and exports them in a ZIP file', async () => {
    const schema = await newAssets(field('Receipt', 'attachment'));
    const folder = join(install.folder, 'receipts');
    await mkdir(folder);
    await writeFile(join(folder, 'desk.txt'), 'paid');
    const page = await visit('admin', importInto(schema));
    const buffer = iconv.encode('Request ID,Short Description,Receipt\n1,Стол,desk.txt\n2,Стул,../x\n', 'cp1251');
    await give(page, 'Choose a file', { name: 'assets.csv', mimeType: 'text/csv', buffer });
    await button(page, /^Стол/).click();
    await button(page, 'Continue').click();
    await give(page, 'Choose the folder', folder);
    await sees(page.getByText('receipts, with 1 file'));
    await inspect(page, 'import-options');
    await button(page, 'Import 2 rows').click();
    await sees(page.getByText(/"\.\.\/x".* is not a file in the folder/));

    await page.goto(reportOf(schema));
    const zip = await exported(page, 'JSON Lines', 'With attachments');
    const entries = await new ZipReader(new BlobReader(new Blob([zip.buffer]))).getEntries();
    const [receipt, table] = await Promise.all(entries.map((entry) => entry.getData(new TextWriter())));
    expect(receipt).toBe('paid');
    expect(JSON.parse(table)).toMatchObject({ 'Short Description': 'Стол', Receipt: entries[0].filename });
  });

  it('stops a long import and goes on, storing each row once, and then lists only some in a report', async () => {
    const schema = await newAssets();
    const rows = Array.from({ length: 5000 }, (_, at) => `Item ${at},Room ${at % 3},2\n`);
    const buffer = Buffer.from(`Short Description,Place,Cost\n${rows.join('')}`);
    const page = await visit('admin', importInto(schema));
    await give(page, 'Choose a file', { name: 'many.csv', mimeType: 'text/csv', buffer });
    await button(page, 'Continue').click();
    // The first call has no rows. The second waits until the user has stopped the import.
    let merges = 0;
    await page.route('**/MergeEntries', async (route) => {
      if (++merges === 2) await button(page, 'Stop').click();
      await route.continue();
    });
    await button(page, 'Import 5,000 rows').click();
    await sees(page.getByText('The rows up to line 101 are dealt with'));
    expect(await admin.entries.count(schema)).toBe(100);
    await button(page, 'Go on').click();
    await sees(page.getByText('The import is done'));

    const cost = (await admin.fields.list(schema)).find(({ name }) => name === 'Cost');
    await page.goto(reportOf(schema, { stats: `count,sum:${cost.id}`, columns: '8' }));
    await sees(page.getByText('Only 1,000 of the 5,000 entries are listed'));
    expect(await cellsOf(page, 'Summary')).toEqual([['5,000', '10000.00']]);
  });
});
