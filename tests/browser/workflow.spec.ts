import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import which from 'which';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { groups, message, newFilter, newSchema, push, setFields, usableBy } from '../support/definitions.js';

const ticket = 'Help Desk Ticket';
const at = (area, name) => `/admin/${area}/${encodeURIComponent(name)}`;

const button = (within, name) => within.getByRole('button', { name, exact: true });
const box = (within, name) => within.getByRole('textbox', { name, exact: true });
const picker = (within, name) => within.getByRole('combobox', { name, exact: true });
const group = (within, name) => within.getByRole('group', { name, exact: true });

async function choose(page, input, option) {
  await input.click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

async function addAction(page, label, noun = 'action') {
  await button(page, `Add an ${noun}`).click();
  await page.getByRole('menuitem', { name: label }).click();
}

async function save(page) {
  await button(page, 'Save').click();
  await sees(page.getByText('All changes are saved'));
}

/** The keyboard alone. */
function keysOf({ keyboard }) {
  async function reach(target, key = 'Tab') {
    await target.waitFor({ state: 'attached' });
    for (let presses = 0; !(await target.evaluate((it) => it === it.ownerDocument.activeElement)); presses++) {
      if (presses > 60) throw new Error(`${key} does not reach ${target}.`);
      await keyboard.press(key);
    }
  }
  const use = (act) => async (target, given) => reach(target).then(() => act(given, target.page()));
  return {
    press: use((key) => keyboard.press(key)),
    type: use((text) => keyboard.insertText(text)),
    pick: use(async (text, page) => {
      await keyboard.type(text);
      await sees(page.getByRole('option', { name: text, exact: true }));
      await keyboard.press('ArrowDown');
      await keyboard.press('Enter');
    }),
    addAction: use(async (label, page) => {
      await keyboard.press('Enter');
      await sees(page.locator('[role=menu]:focus-within'));
      await reach(page.getByRole('menuitem', { name: label }), 'ArrowDown');
      await keyboard.press('Enter');
    }),
  };
}

describe.skipIf(noBrowser)('editing workflow in the browser', () => {
  let install, admin, menuFolder;
  beforeAll(async () => {
    menuFolder = mkdtempSync(join(tmpdir(), 'redress-menus-'));
    install = await startInstall({
      demo: true,
      env: { REDRESS_PROGRAM_DIRS: dirname(which.sync('echo')), REDRESS_MENU_DIR: menuFolder },
    });
    admin = install.admin;
    const text = (name) => ({ name, type: { kind: 'character', maxLength: 200 } });
    for (const name of ['Order', 'Visit']) {
      await admin.calls.createSchema({ schema: { name }, fields: [text('Item'), text('Note'), text('Team')] });
    }
  });
  afterAll(async () => {
    await install?.stop();
    rmSync(menuFolder, { recursive: true });
  });
  const visit = useBrowser(() => install);

  const stored = async (schema, values) => {
    const { id } = await admin.entries.create(schema, { 'Short Description': 'x', ...values });
    return (await admin.entries.get(schema, id)).values;
  };

  it('builds a filter and a link by mouse, and they work', async () => {
    const page = await visit('admin', '/admin/filters?schema=Order');
    await page.getByRole('link', { name: 'New filter' }).click();
    await box(page, 'Name').fill('Route <b>100%</b>');
    await group(page, 'On the operations').getByText('Create').click();
    await box(page, 'Condition').fill(`('Item' != $NULL$`);
    await addAction(page, 'Message');
    await box(page, 'Text').fill('$Item$ goes to $Team$.');
    await addAction(page, 'Set fields');
    await choose(page, picker(page, 'Field 1'), 'Team');
    await button(page, 'Help with value of field 1').click();
    await page.getByRole('menuitem', { name: 'Look up in another entry' }).click();
    await choose(page, picker(page, 'Search the schema'), 'Help Desk Route');
    await choose(page, picker(page, 'Take the field'), 'Category');
    await box(page, 'Of the entry where').fill(`'Category' = $Item$`);
    await inspect(page, 'lookup');
    await button(page, 'Use this look-up').click();
    await button(page, 'Move action 2 up').click();
    await addAction(page, 'Message', 'else action');
    const refusing = group(page, 'Message, else action 1');
    await box(refusing, 'Text').fill('Name an item.');
    await choose(page, picker(refusing, 'Type'), 'Error, which stops the operation');

    await button(page, 'Save').click();
    await sees(group(page, 'What the server said').getByText('Expected'));
    await box(page, 'Condition').fill(`'Item' != $NULL$`);
    await save(page);
    await sees(page.getByRole('heading', { name: 'Route <b>100%</b>' }));
    expect(await stored('Order', { Item: 'Hardware' })).toMatchObject({ Team: 'Hardware' });
    await inspect(page, 'filter');

    await button(page, 'Dry run').click();
    const panel = page.getByRole('dialog', { name: 'Dry run' });
    await box(panel, 'Short Description').fill('Tried');
    await button(panel, 'Run').click();
    await sees(panel.getByText('Refused'));
    await sees(panel.getByText('Did not match'));
    await choose(page, picker(panel, 'Add a field to send'), 'Item');
    await box(panel, 'Item').fill('Hardware');
    await button(panel, 'Run').click();
    await sees(panel.getByRole('alert').getByText('Hardware goes to Hardware.'));
    await inspect(page, 'dry-run-panel');
    expect(await admin.entries.count('Order')).toBe(1);

    await page.goto('/admin/new/active-links?schema=Order');
    await box(page, 'Name').fill('Note the item');
    await page.getByText('Lose focus').click();
    await choose(page, picker(page, 'Focus field'), 'Item');
    await addAction(page, 'Set fields');
    await choose(page, picker(page, 'Field 1'), 'Note');
    await box(page, 'Value of field 1').fill('"One " + $Item$');
    await save(page);
    await inspect(page, 'link');

    await page.goto('/schemas/Order/new');
    await box(page, 'Item').fill('lamp');
    await page.keyboard.press('Tab');
    await expect.poll(() => box(page, 'Note').inputValue()).toBe('One lamp');
  });

  it('builds a filter and a link by keyboard alone, and they work', async () => {
    const page = await visit('admin', '/admin/filters');
    const keys = keysOf(page);
    async function build(name, trigger, field, value) {
      await sees(page.getByRole('searchbox'));
      await page.keyboard.press('n');
      await keys.type(box(page, 'Name'), name);
      await keys.pick(picker(page, 'On the schemas'), 'Visit');
      await trigger();
      await keys.type(box(page, 'Condition'), `'Item' != $NULL$ `);
      await keys.addAction(button(page, 'Add an action'), 'Set fields');
      await keys.pick(picker(page, 'Field 1'), field);
      await keys.type(box(page, 'Value of field 1'), value);
      await page.keyboard.press('Control+s');
      await sees(page.getByText('All changes are saved'));
    }
    const tick = (name) => keys.press(page.getByRole('checkbox', { name, exact: true }), 'Space');

    await build('Shout', () => tick('Create'), 'Team', 'UPPER($Item$)');
    expect(await stored('Visit', { Item: 'desk' })).toMatchObject({ Team: 'DESK' });

    await page.goto('/admin/active-links');
    const onLeaving = () => tick('Lose focus').then(() => keys.pick(picker(page, 'Focus field'), 'Item'));
    await build('Measure', onLeaving, 'Note', 'LENGTH($Item$)');
    await page.goto('/schemas/Visit/new');
    await keys.type(box(page, 'Item'), 'chair');
    await page.keyboard.press('Tab');
    await expect.poll(() => box(page, 'Note').inputValue()).toBe('5');
  });

  it('shows every kind of action, and leaves alone what was not touched', async () => {
    const assignments = [{ field: 'Note', value: '$Item$' }];
    const onServer = [
      {
        kind: 'pushFields',
        schema: 'Visit',
        qualification: `'Item' = $Item$`,
        noMatch: 'create',
        matches: 'all',
        assignments,
      },
      { kind: 'service', schema: '@', entryIdField: 'Team', inputs: assignments, outputs: assignments },
      {
        kind: 'notify',
        recipients: '$Submitter$',
        mechanism: 'email',
        priority: 2,
        subject: 'On $Item$',
        text: 'Hello',
        fields: ['Item'],
      },
      {
        kind: 'webhook',
        url: 'http://127.0.0.1/hook?item=$Item$',
        headers: [{ name: 'X-Key', value: 'k' }],
        fields: 'all',
      },
      { kind: 'runProcess', command: 'echo $Item$' },
      { kind: 'directSql', sql: 'SELECT $Item$' },
      { kind: 'log', file: 'orders.log' },
      { kind: 'callGuide', guide: 'Help Desk: count the hours' },
      { kind: 'gotoLabel', label: 'end' },
      { kind: 'exitGuide', all: true },
      { kind: 'goto', order: '600' },
    ];
    const inWindow = [
      {
        kind: 'changeField',
        field: 'Note',
        focus: true,
        hidden: false,
        properties: [{ id: 24, dataType: 4, value: '0xff' }],
      },
      {
        kind: 'openWindow',
        schema: 'Visit',
        mode: 'modify',
        qualification: `'Item' = $Item$`,
        inputs: assignments,
        outputs: [],
      },
      { kind: 'macro', name: 'Old', text: 'steps', parameters: [{ name: 'item', value: '$Item$' }] },
      { kind: 'commit' },
      { kind: 'closeWindow', all: false },
      { kind: 'unsupported', description: 'DDE', source: '   dde-service: excel\n' },
    ];
    const base = { name: 'Everything', schemas: ['Order'], enabled: false };
    const { filter } = await admin.calls.createFilter({ filter: { ...base, actions: onServer } });
    const { activeLink } = await admin.calls.createActiveLink({ activeLink: { ...base, actions: inWindow } });

    const page = await visit('admin', at('filters', 'Everything'));
    await box(page, 'File').fill('other.log');
    await box(page, 'Subject').fill('Something else');
    await box(page, 'Subject').fill('On $Item$');
    await save(page);
    const { actions } = (await admin.calls.getFilter(base)).filter;
    expect(actions).toEqual(filter.actions.with(6, { kind: 'log', file: 'other.log' }));
    await box(page, 'To').scrollIntoViewIfNeeded();
    await inspect(page, 'filter-actions');

    await page.goto(at('active-links', 'Everything'));
    await button(page, 'Remove action 4').click();
    await save(page);
    expect((await admin.calls.getActiveLink(base)).activeLink.actions).toEqual(activeLink.actions.toSpliced(3, 1));
    await box(page, 'Entries where').scrollIntoViewIfNeeded();
    await inspect(page, 'link-actions');
  });

  it('disables, copies, renames and deletes, and warns of a change by someone else', async () => {
    const name = 'Help Desk: note when it is resolved';
    const get = async (named) => (await admin.calls.getFilter({ name: named })).filter;
    const page = await visit('admin', `/admin/filters?schema=${ticket}`);
    await page.getByRole('switch', { name: `${name} is enabled` }).press('Space');
    await expect.poll(async () => (await get(name)).enabled).toBe(false);
    expect(await page.getByRole('row').nth(1).innerText()).toContain('look for the caller among the staff');
    await inspect(page, 'filters');

    await button(page, `More for ${name}`).click();
    await page.getByRole('menuitem', { name: 'Make a copy' }).click();
    await save(page);
    const copy = `${name} copy`;
    expect((await get(copy)).actions).toEqual((await get(name)).actions);

    await box(page, 'Name').fill('Renamed');
    await admin.calls.setFilter({ name: copy, changes: { order: 777 } });
    await button(page, 'Save').click();
    await sees(page.getByRole('dialog').getByText('with changes to: order'));
    await inspect(page, 'conflict');
    await button(page, 'Save my changes too').click();
    await sees(page.getByRole('heading', { name: 'Renamed' }));
    expect(await get('Renamed')).toMatchObject({ order: 777 });
    await page.getByRole('tab', { name: 'History' }).click();
    await sees(page.getByRole('tabpanel').getByText('admin'));

    await button(page, 'More for Renamed').click();
    await page.getByRole('menuitem', { name: 'Delete' }).click();
    await button(page, 'Delete').click();
    await sees(page.getByRole('link', { name, exact: true }));
    await missing(page.getByRole('link', { name: 'Renamed' }));
    await expect(get('Renamed')).rejects.toThrow('There is no filter');
  });

  it('saves an escalation, a calendar, a guide and an extension, and runs what can be run', async () => {
    await admin.entries.create('Visit', { 'Short Description': 'late' });
    const page = await visit('admin', '/admin/new/escalations?schema=Visit');
    await box(page, 'Name').fill('Chase');
    await choose(page, picker(page, 'Schedule'), 'At set times');
    await page.getByText('Wed', { exact: true }).click();
    await sees(page.getByText(/Next runs.*Wed.*8:00/));
    await box(page, 'Condition').fill(`'Short Description' = "late"`);
    await addAction(page, 'Set fields');
    await choose(page, picker(page, 'Field 1'), 'Note');
    await box(page, 'Value of field 1').fill('"chased"');
    await save(page);
    await inspect(page, 'escalation');
    await button(page, 'Run now').click();
    await button(page, 'Run').click();
    await sees(page.getByText('Finished'));
    await inspect(page, 'runs');
    expect(await admin.entries.count('Visit', `'Note' = "chased"`)).toBe(1);

    await page.goto('/admin/new/calendars');
    await box(page, 'Name').fill('Oslo');
    await picker(page, 'Time zone').fill('Oslo');
    await page.getByRole('option', { name: 'Europe/Oslo' }).click();
    await page.getByLabel('End of period 1').fill('00:00');
    await button(page, 'Add a break').click();
    await button(page, 'Add a holiday').click();
    await page.getByLabel('First day of holiday 1').fill('1970-05-17');
    await page.getByLabel('Every year').check();
    await save(page);
    expect((await admin.calls.getCalendar({ name: 'Oslo' })).calendar).toMatchObject({
      zone: 'Europe/Oslo',
      hours: [{ from: 32_400, to: 86_400 }],
      breaks: [{ from: 43_200, to: 46_800 }],
      holidays: [{ first: 136, last: 136, yearly: true }],
    });
    await inspect(page, 'calendar');

    const guide = 'Help Desk: count the hours';
    await page.goto(at('guides', guide));
    await button(page, 'Add a label').click();
    await page.keyboard.type('again');
    await button(page, 'Move step 3 up').click();
    await save(page);
    expect((await admin.calls.getGuide({ name: guide })).guide.steps[1]).toEqual({ kind: 'label', name: 'again' });
    await inspect(page, 'guide');

    await page.goto('/admin/new/extensions');
    await box(page, 'Name').fill('Greet');
    await box(page, 'Command').fill('echo hello $USER$');
    await save(page);
    await button(page, 'Run now').click();
    await sees(page.getByRole('dialog').getByText('hello admin'));
  });

  it('builds a menu as a tree, and previews a query as it is typed', async () => {
    const page = await visit('admin', '/admin/new/menus');
    const preview = group(page, 'Items of the menu');
    await box(page, 'Name').fill('Things');
    await button(page, 'Add a submenu').click();
    await page.keyboard.type('Hardware');
    for (const label of ['Printer', 'Other']) {
      await button(page, 'Add an item').last().click();
      await page.keyboard.type(label);
    }
    await box(page, 'Value of item 2').fill('HW-PRN');
    await button(page, 'Move item 2 into the submenu above').click();
    await preview.getByText('Hardware').click();
    await sees(preview.getByText('HW-PRN'));
    await save(page);
    expect((await admin.menus.expand('Things')).items).toEqual([
      { kind: 'submenu', label: 'Hardware', items: [{ kind: 'value', label: 'Printer', value: 'HW-PRN' }] },
      { kind: 'value', label: 'Other', value: 'Other' },
    ]);
    await inspect(page, 'menu');

    await page.goto(at('menus', 'Help Desk Subcategories'));
    await choose(page, picker(page, 'Try it in an entry of'), ticket);
    await box(page, 'With this in Category').fill('Hardware');
    await sees(preview.getByText('Printer'));
    await inspect(page, 'query-menu');
    await box(page, 'Entries where').fill(`'Subcategory' = "none such"`);
    await sees(preview.getByText('The menu has no items.'));
  });

  it('builds a menu and a look-up that read from a peer', async () => {
    // The install is its own peer, under another name.
    await admin.peers.create({
      name: 'Paris',
      knownAs: 'Paris',
      address: install.grpc,
      openSchemas: [{ schema: 'Help Desk Route' }],
    });
    onTestFinished(() => admin.peers.delete('Paris'));
    await admin.peers.setCredentials('Paris', { secret: 'what-both-sides-hold' });
    const page = await visit('admin', '/admin/new/menus');
    await box(page, 'Name').fill('Far routes');
    await choose(page, picker(page, 'Its items come from'), "A schema's entries");
    await choose(page, picker(page, 'Server'), 'Paris');
    await box(page, 'Schema').fill('Help Desk Route');
    await box(page, 'Value field').fill('Subcategory');
    await box(page, 'Entries where').fill(`'Category' = "Hardware"`);
    await sees(group(page, 'Items of the menu').getByText('Printer'));
    await save(page);
    await inspect(page, 'peer-menu');
    expect((await admin.menus.get('Far routes')).source).toMatchObject({ server: 'Paris', valueField: 'Subcategory' });

    const schema = await newSchema(admin);
    const actions = [setFields({ 8: `LOOKUP("Help Desk Route" ON "Paris", '1', 'Subcategory' = $8$)` })];
    await page.goto(at('filters', (await newFilter(admin, schema, ['create'], actions)).name));
    await button(page, 'Help with value of field 1').click();
    await page.getByRole('menuitem', { name: 'Look up in another entry' }).click();
    await box(page, 'Take the field').fill('Category');
    await inspect(page, 'peer-lookup');
    await button(page, 'Use this look-up').click();
    await save(page);
    expect(await stored(schema, { 'Short Description': 'Printer' })).toMatchObject({ 'Short Description': 'Hardware' });
  });

  it('traces a change to a ticket, and stores nothing', async () => {
    const [{ id, version }] = (
      await admin.calls.listEntries({
        schema: ticket,
        qualification: `'Status' = "New"`,
        sort: [],
        projection: { fields: [] },
      })
    ).entries;
    const page = await visit('admin', `/admin/dry-run?schema=${ticket}&operation=set`);
    await choose(page, picker(page, 'Add a field to send'), 'Assigned To');
    await page.getByLabel('Assigned To', { exact: true }).fill('someone');
    await page.getByRole('combobox', { name: 'Entry' }).click();
    await page.getByRole('option', { name: id }).click();
    await button(page, 'Run').click();
    const step = page.getByRole('listitem').filter({ hasText: 'an assigned ticket is in progress' });
    await sees(step.getByText('Status New In Progress'));
    await missing(page.getByRole('link', { name: 'set the priority' }));
    await inspect(page, 'dry-run');
    await page.getByRole('button', { name: 'did not match' }).first().click();
    await sees(page.getByRole('link', { name: 'set the priority' }));
    await page.getByRole('tab', { name: 'After the commit' }).click();
    await sees(page.getByRole('tabpanel').getByText('notify: to "someone"'));
    await page.getByRole('tab', { name: 'Resulting entry' }).click();
    await sees(page.getByRole('definition').getByText('In Progress', { exact: true }));
    expect(await admin.entries.get(ticket, id)).toMatchObject({ version });
  });

  it('names a blank before sending, gives a link its own button, and saves it again once it is deleted', async () => {
    const name = 'Stamp';
    const page = await visit('admin', '/admin/new/active-links?schema=Visit');
    await box(page, 'Name').fill(name);
    await group(page, 'In a field').getByText('Button').click();
    await box(page, 'Or a button of its own').fill('Stamp it');
    await addAction(page, 'Set fields');
    await box(page, 'Value of field 1').fill('"stamped"');
    await page.keyboard.press('Control+s');
    await sees(page.getByText('In action 1 (Set fields), choose field 1'));
    await choose(page, picker(page, 'Field 1'), 'Team');
    await save(page);
    await sees(page.getByRole('heading', { name }));

    await box(page, 'Value of field 1').fill('"stamped again"');
    await admin.calls.deleteActiveLink({ name });
    await button(page, 'Save').click();
    await button(page, 'Save as a new one').click();
    await sees(page.getByText('All changes are saved'));
    await page.goto('/schemas/Visit/new');
    await button(page, 'Stamp it').click();
    await expect.poll(() => box(page, 'Team').inputValue()).toBe('stamped again');
  });

  it('previews a file menu, and an SQL menu only on request', async () => {
    writeFileSync(join(menuFolder, 'sites.txt'), 'Oslo\n');
    const page = await visit('admin', '/admin/new/menus');
    const preview = group(page, 'Items of the menu');
    await box(page, 'Name').fill('Sites');
    await choose(page, picker(page, 'Its items come from'), 'A file');
    await box(page, 'File').fill('sites.txt');
    await sees(preview.getByText('Oslo'));

    await choose(page, picker(page, 'Its items come from'), 'An SQL query');
    await box(page, 'Query').fill(`SELECT 'Peru', 'Lima'`);
    await sees(preview.getByText('once the query is run'));
    await button(page, 'Run the query').click();
    await sees(preview.getByText('Peru'));
    await page.getByLabel('Label columns').first().fill('2');
    await page.keyboard.press('Control+s');
    await sees(page.getByText('All changes are saved'));
    expect((await admin.calls.getMenu({ name: 'Sites' })).menu.source.labelColumns).toEqual([1, 2]);
  });

  it('traces a merge, a delete, a service and a get, with what they push', async () => {
    const [schema, log] = [await newSchema(admin), await newSchema(admin)];
    const nested = await newFilter(admin, log, ['create'], [setFields({ 'Short Description': '"logged"' })]);
    await newFilter(admin, schema, ['merge', 'delete', 'service'], [push(log, { 'Short Description': '"pushed"' })]);
    const onGet = await newFilter(admin, schema, ['get'], [setFields({ 'Short Description': '"read"' })]);
    const { id } = await admin.entries.create(schema, {});

    const page = await visit('admin', `/admin/dry-run?schema=${schema}&entry=${id}`);
    for (const operation of ['Merge', 'Delete', 'Service', 'Get']) {
      await choose(page, picker(page, 'Operation'), operation);
      await button(page, 'Run').click();
      await sees(page.getByRole('status').filter({ hasText: `${operation}Accepted` }));
      await sees(page.getByRole('link', { name: (operation === 'Get' ? onGet : nested).name, exact: true }));
    }
    expect([await admin.entries.count(schema), await admin.entries.count(log)]).toEqual([1, 0]);
  });

  it('offers a subadministrator only what they may do', async () => {
    await install.addGroup('Keepers', 900);
    await install.addUser('keeper', { groups: [groups.sub, 900] });
    const schema = await newSchema(admin, [], { subadministratorGroups: [900] });
    const foreign = await newSchema(admin, [], { permissions: usableBy(groups.public) });
    const link = {
      name: 'Not theirs',
      schemas: [foreign],
      groups: [groups.public],
      actions: [message('note', 'Hello')],
    };
    await admin.calls.createActiveLink({ activeLink: link });

    const page = await visit('keeper', `/admin/new/filters?schema=${schema}`);
    await box(page, 'Name').fill('Kept');
    await group(page, 'On the operations').getByText('Create').click();
    await button(page, 'Add an action').click();
    await sees(page.getByRole('menuitem', { name: 'Notify' }));
    await missing(page.getByRole('menuitem', { name: 'Webhook' }));
    await page.getByRole('menuitem', { name: 'Message' }).click();
    await box(page, 'Text').fill('Noted by the keeper');
    await save(page);
    await button(page, 'Dry run').click();
    await missing(page.getByRole('tab', { name: 'History' }));
    await button(page, 'Run').click();
    await sees(page.getByRole('dialog').getByText('Noted by the keeper'));

    await page.goto(`${at('schemas', schema)}?tab=workflow`);
    await sees(page.getByRole('link', { name: 'Kept' }));
    await page.goto(at('active-links', link.name));
    await sees(page.getByText('Only administrators can change this active link.'));
    expect(await box(page, 'Name').isDisabled()).toBe(true);
  });

  it.skipIf(!hasRemedyExports)('opens imported workflow, and saves a note without touching the rest', async () => {
    const name = 'aptest51.def';
    await admin.importDefinitions([{ name, content: readFileSync(remedyExport(name)) }], { skipUnresolved: true });
    const page = await visit('admin');
    for (const [area, kind] of Object.entries({
      filters: 'Filter',
      'active-links': 'ActiveLink',
      escalations: 'Escalation',
    })) {
      const list = async () => Object.values(await admin.calls[`list${kind}s`]({})).flat();
      const before = (await list()).find((body) => body?.fileTime);
      await page.goto(at(area, before.name));
      await sees(button(page, 'Remove action 1'));
      await missing(page.locator('[aria-busy=true]'));
      await sees(page.getByText('All changes are saved'));
      await page.getByRole('tab', { name: 'About' }).click();
      await box(page, 'Change note').fill('Looked at');
      await save(page);
      const after = (await list()).find((body) => body?.name === before.name);
      expect(after.changeDiary.at(-1).text).toBe('Looked at');
      const { changeDiary, modifiedTime, lastChangedBy, fileTime } = before;
      expect({ ...after, changeDiary, modifiedTime, lastChangedBy, fileTime }).toEqual(before);
    }
  });

  it("maps the help desk's workflow, and the uses of its fields", async () => {
    const actions = [
      {
        kind: 'pushFields',
        schema: ticket,
        noMatch: 'create',
        matches: 'first',
        assignments: [{ field: 'Due', value: '$TIMESTAMP$' }],
      },
    ];
    await admin.calls.createFilter({
      filter: { name: 'Open a ticket', schemas: ['Order'], operations: ['delete'], actions },
    });
    const page = await visit('admin', at('schemas', ticket));
    await page.getByRole('tab', { name: 'Workflow' }).click();
    const diagram = group(page, 'Diagram for Create');
    for (const name of ['Open a ticket', 'Help Desk Route', 'count from the creation']) {
      await sees(diagram.getByRole('link', { name }));
    }
    await inspect(page, 'map');
    await page.getByText('List', { exact: true }).click();
    const first = page.getByRole('list', { name: 'Workflow for Create' }).getByRole('link').first();
    expect(await first.innerText()).toBe('Help Desk: look for the caller among the staff');
    await inspect(page, 'map-list');
    await page.getByText('Button: Take').click();
    await page.getByRole('link', { name: 'Help Desk: take' }).click();
    await sees(page.getByRole('heading', { name: 'Help Desk: take' }));

    await page.goBack();
    await page.getByRole('button', { name: /^Due / }).click();
    for (const text of ['Open a ticket', 'report breaches', 'index on Status, Due'])
      await sees(page.getByRole('definition').getByText(text));
    await page.getByRole('button', { name: /^Category / }).click();
    for (const text of ['depends on it', 'condition of table Suggested Articles']) await sees(page.getByText(text));
    await inspect(page, 'uses');
  });
});
