import { once } from 'node:events';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { TextWriter, Uint8ArrayReader, ZipReader } from '@zip.js/zip.js';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import * as def from '../support/def-files.js';
import { message, newFilter, newSchema, setFields, text } from '../support/definitions.js';
import { refusalOf } from '../support/outcomes.js';

const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });
const row = (page, hasText) => page.getByRole('row').filter({ hasText });
const upload = (page, name, content) =>
  page
    .locator('input[type=file][multiple]')
    .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });

async function choose(page, label, option) {
  await page.getByRole('combobox', { name: label, exact: true }).click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return { name: download.suggestedFilename(), content: await readFile(await download.path()) };
}

describe.skipIf(noBrowser)('administering in the browser', () => {
  let install, admin;
  const hook = { status: 503, delivered: 0, held: Promise.resolve() };
  const receiver = createServer((request, response) => {
    if (hook.status === 200) hook.delivered++;
    request.resume();
    void hook.held.then(() => response.writeHead(hook.status).end());
  });
  beforeAll(async () => {
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    const env = {
      REDRESS_WEBHOOK_HOSTS: `127.0.0.1:${receiver.address().port}`,
      REDRESS_WEBHOOK_SECRET: 'a secret that is long enough',
      REDRESS_JOB_ATTEMPTS: '1',
    };
    install = await startInstall({ env });
    admin = install.admin;
  });
  afterAll(async () => {
    await install?.stop();
    receiver.close();
  });
  const visit = useBrowser(() => install);

  it('rolls back one definition, and everything only with consent to lose data', async () => {
    const schema = await newSchema(admin);
    const name = 'Warn 100%41 <b>';
    await newFilter(admin, schema, ['create'], [message('note', 'Thanks')], { name, order: 10 });
    const [{ version }] = (await admin.calls.listDefinitionVersions({ pageSize: 1 })).versions;
    await admin.calls.createField({ schema, field: text('Serial') });
    const { id } = await admin.entries.create(schema, { Serial: 'X-1' });
    await admin.filters.set(name, { order: 20 });

    const page = await visit('admin', '/admin/history');
    const dialog = page.getByRole('dialog');
    await button(page, /Changed filter “Warn/).click();
    await sees(page.getByText('removed: order: 10'));
    await sees(page.getByText('added: order: 20'));
    await inspect(page, 'history');

    await page.getByRole('link', { name: 'Its history' }).click();
    await missing(button(page, /Changed schema/));
    await button(page, /Changed filter/).click();
    await button(page, 'Roll back to before this').click();
    await sees(dialog.getByText('No data would be lost'));
    expect(await admin.filters.get(name)).toMatchObject({ order: 20 });
    await button(dialog, 'Roll back').click();
    await sees(button(page, new RegExp(`Version ${version + 3}`)));
    expect(await admin.filters.get(name)).toMatchObject({ order: 10 });

    await page.goto(`/admin/history?version=${version}`);
    await button(page, `Roll back everything to version ${version}`).click();
    await sees(dialog.getByRole('alert').filter({ hasText: 'Serial' }));
    expect(await button(dialog, 'Roll back and delete data').isDisabled()).toBe(true);
    await inspect(page, 'rollback');
    await dialog.getByLabel('Delete this data for good').check();
    await button(dialog, 'Roll back and delete data').click();
    await missing(dialog);
    expect((await admin.entries.get(schema, id)).values).not.toHaveProperty('Serial');
  });

  it('links what the check finds to its editor', async () => {
    const schema = await newSchema(admin, [text('Gone')]);
    const { name } = await newFilter(admin, schema, ['create'], [setFields({ Gone: '"x"' })]);
    await admin.calls.deleteField({ schema, field: 'Gone' });

    const page = await visit('admin', '/admin/check');
    const link = row(page, 'Error').getByRole('link', { name });
    expect(await link.getAttribute('href')).toBe(`/admin/filters/${encodeURIComponent(name)}`);
    await inspect(page, 'check');
    await admin.filters.delete(name);
    await button(page, 'Check again').click();
    await missing(link);
  });

  it('imports what is chosen from a folder, offers the options that a refusal needs, and exports', async () => {
    const folder = join(install.folder, 'assets');
    await mkdir(folder);
    const many = Array.from({ length: 120 }, (_, at) => def.filter(`Bulk ${at}`, 'Asset'));
    await writeFile(join(folder, 'a.def'), [def.schema('Asset'), def.filter('Stray', 'Nowhere'), ...many].join(''));
    await writeFile(join(folder, 'b.yaml'), 'menu: Sites\nitems: [Oslo, Lima]\n');
    await writeFile(join(folder, 'notes.txt'), 'No definitions.');

    const page = await visit('admin', '/admin/import');
    await sees(page.getByText('Drop .def or YAML files here'));
    await page.locator('input[webkitdirectory]').setInputFiles(folder);
    await sees(page.getByText(/assets\/a\.def, line \d+: .*"Nowhere"/));
    await button(page, 'Skip what is unresolved').click();
    await sees(row(page, 'Stray').getByText('Skipped'));
    await page.getByLabel('Search the report').fill('bulk');
    await page.getByLabel('Import all that are listed').uncheck();
    await page.getByLabel('Import filter Bulk 7', { exact: true }).check();
    expect(await refusalOf(admin.schemas.get('Asset'))).toMatchObject({ number: 303 });
    await button(page, 'Import 4 objects').click();
    await sees(page.getByText('3 created, 1 skipped.'));
    expect(await admin.filters.list({ schema: 'Asset' })).toMatchObject([{ name: 'Bulk 7' }]);

    await button(page, 'Import more').click();
    await upload(page, 'sites.yaml', 'menu: Sites\nitems: [Oslo, Pune]\n');
    await button(page, 'Differences').click();
    await sees(page.getByText(/added: .*Pune/));
    await button(page, 'Turn on overwrite').click();
    await button(page, 'Import 1 object').click();
    await sees(page.getByText('1 changed.'));

    await page.getByRole('tab', { name: 'Export' }).click();
    const all = await downloaded(page, 'Export all');
    expect(all.content).toEqual(Buffer.from((await admin.exportDefinitions({})).files[0].content));
    await page.getByLabel('Chosen definitions').check();
    await page.getByLabel('YAML', { exact: true }).check();
    await page.getByLabel('Export schema Asset').check();
    await page.getByLabel('Search the definitions').fill('sites');
    await page.getByLabel('Export menu Sites').check();
    const zip = await downloaded(page, 'Export 2 definitions');
    const entries = await new ZipReader(new Uint8ArrayReader(new Uint8Array(zip.content))).getEntries();
    expect(entries.map(({ filename }) => filename)).toEqual(['schema.Asset.yaml', 'menu.Sites.yaml']);
    expect(await entries[1].getData(new TextWriter())).toContain('Pune');
    await choose(page, 'Schema', 'Asset');
    expect(String((await downloaded(page, 'Download the template')).content)).toContain('Schema: Asset');
    await inspect(page, 'export');
  });

  it("takes a folder that is dropped, and another server's name as its own", async () => {
    const folder = join(install.folder, 'dropped');
    await mkdir(join(folder, 'menus'), { recursive: true });
    const menu = def.object('char menu', { name: 'Remote', 'char-menu': '0\\2\\6\\Target\\4\\PROD\\8\\8\\0\\0\\' });
    await writeFile(join(folder, 'target.def'), def.schema('Target'));
    await writeFile(join(folder, 'menus', 'remote.def'), menu);

    const page = await visit('admin', '/admin/import');
    const { x, y } = await page.getByText('Drop .def or YAML files here').boundingBox();
    const browser = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await browser.send('Input.dispatchDragEvent', { type, x: x + 5, y: y + 5, data });
    await sees(page.getByText('dropped/menus/remote.def', { exact: true }));
    await sees(row(page, 'Remote').getByText('"PROD"'));
    await page.getByPlaceholder('Type a name, then Enter').fill('prod');
    await page.keyboard.press('Enter');
    await missing(row(page, 'Remote').getByText('"PROD"'));
    await sees(row(page, 'Remote').getByText('Created'));
    await button(page, 'Import 2 objects').click();
    await sees(page.getByText('2 created.'));
    expect((await admin.menus.get('Remote')).source).toMatchObject({ kind: 'query', schema: 'Target' });
  });

  it.skipIf(!hasRemedyExports)('imports an export from Remedy that is dropped on the page', async () => {
    const page = await visit('admin', '/admin/import');
    const bytes = [...(await readFile(remedyExport('aptest51.def')))];
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(content)], 'aptest51.def'));
      return transfer;
    }, bytes);
    await page.getByText('Drop .def or YAML files here').dispatchEvent('drop', { dataTransfer });
    await page.getByLabel('Skip unresolved').check();
    await sees(row(page, 'Schema ARSperl Test').getByText('Created'));
    await button(page, /^Import \d+ objects/).click({ trial: true });
    await inspect(page, 'import');
    await button(page, /^Import \d+ objects/).click();
    await sees(page.getByText('The import is done'));
    expect(await admin.schemas.get('ARSperl Test')).toMatchObject({ name: 'ARSperl Test' });
  });

  it('adds a group and a user who can then log in, and shows what the server refuses', async () => {
    const page = await visit('admin', '/admin/groups');
    const dialog = page.getByRole('dialog');
    await button(page, 'Add a group').click();
    await dialog.getByLabel('Name').fill('Field Service');
    const groupId = Number(await dialog.getByLabel(/^Id/).inputValue());
    await page.keyboard.press('Enter');
    await button(row(page, 'Field Service'), '0 members').click();
    await choose(page, 'Add a member', /^admin/);
    await sees(button(dialog, 'Remove admin'));
    await button(dialog, 'Remove admin').click();
    await sees(dialog.getByText('Nobody is in this group'));
    await button(dialog, 'Close').click();
    await sees(row(page, 'Field Service').locator(':focus'));
    await inspect(page, 'groups');

    await page.goto('/admin/users');
    await button(page, 'Add a user').click();
    await dialog.getByLabel('Login name').fill('ma;ra');
    await dialog.getByLabel('Full name').fill('Mara <i>Östberg</i>');
    await dialog.getByLabel('Mail address').fill('mara@example.com');
    await dialog.getByLabel('Password', { exact: true }).fill('a long secret');
    await choose(page, 'Licence', 'Floating');
    await choose(page, 'Groups', 'Field Service');
    await dialog.getByLabel('Login name').press('Enter');
    await sees(dialog.getByText('holds a semicolon'));
    await inspect(page, 'user');
    await dialog.getByLabel('Login name').fill('mara');
    await button(dialog, 'Add the user').click();
    await sees(row(page, 'Mara <i>Östberg</i>'));
    const mara = await install.login('mara', 'a long secret');
    expect((await mara.calls.verifyUser({})).user).toMatchObject({ groups: [groupId], licence: 'floating' });

    await button(page, 'admin').click();
    await dialog.getByLabel('Disabled').check();
    await button(dialog, 'Save').click();
    await sees(dialog.getByText('is the last administrator'));
    await page.keyboard.press('Escape');
    await button(page, 'Discard changes').click();
    await page.getByRole('tab', { name: 'Logged in now' }).click();
    await sees(page.getByRole('table', { name: 'Users who are logged in' }).getByText('mara', { exact: true }));

    await page.goto('/admin/seats');
    await sees(row(page, 'mara'));
    await page.getByLabel('Floating seats', { exact: true }).fill('5');
    await button(page, 'Save').click();
    await sees(page.getByText('1 of 5'));
    await inspect(page, 'seats');

    const many = Array.from({ length: 60 }, (_, at) => ({
      'Login Name': `user${100 + at}`,
      'Group List': 'Customize',
    }));
    await Promise.all(many.map((values) => admin.entries.create('User', values)));
    await page.goto('/admin/users');
    await button(page, 'Go to the next page').click();
    await sees(row(page, 'user159'));
    await page.getByLabel('Search names and addresses').fill('öSTBERG');
    await missing(row(page, 'user159'));
    await button(page, 'mara').click();
    await dialog.getByLabel('New password').fill('another secret');
    await button(dialog, 'Save').click();
    await missing(dialog);
    await install.login('mara', 'another secret');
    await page.getByLabel('Search names and addresses').fill('a');
    await sees(row(page, 'admin'));
    await inspect(page, 'users');
    await button(page, 'mara').click();
    await button(dialog, 'Delete').click();
    await button(page, 'Delete the user').click();
    await missing(row(page, 'mara'));
    expect(await refusalOf(install.login('mara', 'another secret'))).toMatchObject({ number: 623 });
  });

  it("keeps a user's typing from the back button, and another administrator's change of groups", async () => {
    await install.addGroup('Porters', 7001);
    await install.addGroup('Wardens', 7002);
    const { id } = await admin.entries.create('User', { 'Login Name': 'odile' });
    const page = await visit('admin', '/admin/users?q=odile');
    await button(page, 'odile').click();
    await choose(page, 'Groups', 'Porters');
    await page.evaluate('history.back()');
    await button(page.getByRole('dialog', { name: 'Leave without saving?' }), 'Cancel').click();

    const dialog = page.getByRole('dialog', { name: 'Change the user' });
    await admin.entries.set('User', id, { 'Group List': 'Wardens' });
    await dialog.getByLabel('Full name').press('Enter');
    await sees(dialog.getByText('(309)'));
    await sees(dialog.getByText('Wardens'));
    await button(dialog, 'Save').click();
    await missing(dialog);
    expect((await admin.entries.get('User', id)).values['Group List']).toMatch(/^(?=.*7001;)(?=.*7002;)/);
  });

  it('saves only the settings that were changed, and keeps them after a refusal', async () => {
    const page = await visit('admin', '/admin/settings');
    await page.getByLabel('Allow guests').check({ force: true });
    await page.getByLabel('Log users', { exact: true }).check({ force: true });
    await page.getByLabel('Wait for a program').fill('99');
    await admin.calls.setSettings({ changes: { mailFrom: 'desk@example.com' } });
    await page.keyboard.press('Control+S');
    await sees(page.getByRole('alert').getByText('from 1 to 20'));
    await inspect(page, 'settings');
    await page.getByLabel('Wait for a program').fill('9');
    await button(page, 'Save').click();
    await sees(page.getByText('No log is written until'));
    const expected = { allowGuests: true, debugMode: 4, setProcessSeconds: 9, mailFrom: 'desk@example.com' };
    expect((await admin.calls.getSettings({})).settings).toMatchObject(expected);
    await sees(row(page, 'PostgreSQL'));
  });

  it('charts the work that goes on', async () => {
    const schema = await newSchema(admin);
    const page = await visit('admin', '/admin/statistics');
    const writes = page.getByRole('region', { name: 'Entry operations' }).filter({ hasText: /Writes[1-9]/ });
    await expect
      .poll(() => admin.entries.create(schema, {}).then(() => writes.count()), { timeout: 20_000, interval: 100 })
      .toBe(1);
    await sees(row(page, /^Creates[1-9]/));
    await inspect(page, 'statistics');
  });

  it('retries and discards parked jobs, and runs an escalation', async () => {
    const schema = await newSchema(admin);
    const webhook = { kind: 'webhook', url: `http://127.0.0.1:${receiver.address().port}/`, headers: [], fields: [] };
    const { name } = await newFilter(admin, schema, ['create'], [webhook]);
    const [{ id }] = await Promise.all([1, 2, 3].map(() => admin.entries.create(schema, {})));
    await install.queuesDrained();
    const [first, second] = await admin.jobs.list();

    const page = await visit('admin', '/admin/queues');
    await sees(row(page, id).filter({ hasText: 'status 503' }).getByRole('link', { name }));
    await page.getByLabel(`Choose job ${first.id}`, { exact: true }).check();
    await inspect(page, 'jobs');
    await button(page, 'Discard 1 job').click();
    await button(page.getByRole('dialog'), 'Discard').click();
    await sees(page.getByText('Discarded 1 job.'));
    expect(await admin.jobs.list()).toMatchObject([{ id: second.id }, {}]);
    hook.status = 200;
    let release;
    hook.held = new Promise((resolve) => (release = resolve));
    await button(page, 'Retry all parked').click();
    await sees(row(page, 'Running'));
    expect(await row(page, 'Running').first().getByRole('checkbox').isDisabled()).toBe(true);
    release();
    await sees(page.getByText('All work is done'));
    expect(hook.delivered).toBe(2);

    await newFilter(admin, schema, ['set'], [message('error', 'Frozen for the audit')]);
    await admin.escalations.create({
      name: 'Touch all',
      schemas: [schema],
      schedule: { kind: 'interval', seconds: 86_400 },
      actions: [setFields({ 'Short Description': '"late"' })],
    });
    await page.goto('/admin/queues?tab=escalations');
    await choose(page, 'Escalation', 'Touch all');
    await button(page, 'Run now').click();
    await button(page, 'Run').click();
    await button(page, '3 failures').click();
    await sees(page.getByText('Frozen for the audit'));
    await inspect(page, 'runs');
  });
});
