import { readFileSync } from 'node:fs';
import { displayOf, labelOf, layoutOf, cellsIn } from '@redress/forms';
import { Schema } from '@redress/model';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { inspect, missing, noBrowser, sees, useBrowser } from '../support/browser.js';
import { change, groups, text, usableBy } from '../support/definitions.js';

const button = (within, name) => within.getByRole('button', { name, exact: true });
const canvasOf = (page) => page.getByRole('group', { name: 'Form canvas' });
const cellOf = (page, name) => button(canvasOf(page), name);
const property = (page, label) => page.getByRole('region', { name: 'Properties' }).getByLabel(label, { exact: true });

async function pick(page, input, option) {
  await input.fill(option);
  await page.getByRole('option', { name: option, exact: true }).click();
}

async function save(page, press = () => button(page, 'Save').click()) {
  await sees(page.getByText('Not saved', { exact: true }));
  await press();
  await missing(page.getByText('Not saved', { exact: true }));
}

/** To a point of `target`, given as shares of its width and its height. */
async function drag(page, source, target, [across, down]) {
  await target.scrollIntoViewIfNeeded();
  await source.hover();
  await page.mouse.down();
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + width * across, y + height * down, { steps: 4 });
  await page.mouse.move(x + width * across + 1, y + height * down);
  await page.mouse.up();
  // For a moment after a drop, a click is taken to be part of it.
  await page.waitForFunction('new Promise((done) => setTimeout(done, 60, true))');
}

async function tabTo(page, locator, key = 'Tab') {
  const element = await locator.elementHandle();
  for (let presses = 0; !(await element.evaluate((it) => it.matches(':focus'))); presses++) {
    if (presses > 80) throw new Error(`The keyboard does not reach ${locator}.`);
    await page.keyboard.press(key);
  }
}

describe.skipIf(noBrowser)('designing schemas in the browser', () => {
  let install, admin, ann, sam;
  beforeAll(async () => {
    install = await startInstall({ demo: true });
    admin = install.admin;
    await install.addGroup('Facilities', 4000);
    ann = await install.addUser('ann', { groups: [groups.customize] });
    sam = await install.addUser('sam', { groups: [4000, groups.sub] });
  });
  afterAll(() => install?.stop());
  const visit = useBrowser(() => install);

  const stored = async (name) => new Schema(0, await admin.schemas.get(name), await admin.fields.list(name));
  const rowsOf = (schema) =>
    layoutOf(schema).sections.flatMap(({ rows }) =>
      rows.map((row) => row.map(({ field, span }) => `${schema.field(field).name}:${span}`).join(' ')),
    );
  const versionsOf = async (name) =>
    (await admin.calls.listDefinitionVersions({ only: { kind: 'schema', name } })).versions.length;

  it('builds a schema by mouse, sets its permissions, and shows it as a user', async () => {
    const page = await visit('admin', '/admin/schemas');
    await sees(page.getByRole('link', { name: 'User', exact: true }));
    await inspect(page, 'schemas');
    await page.getByRole('link', { name: 'New schema' }).click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Repair');
    await pick(page, page.getByLabel('Groups that work on every entry').first(), 'Facilities');
    await page.keyboard.press('Escape');
    await button(page, 'Create schema').click();

    await drag(page, button(page, 'Add Selection'), cellOf(page, 'Short Description'), [0.5, 0.95]);
    await property(page, 'Name').fill('Trade');
    await property(page, 'Label of choice 0').fill('Plumbing');
    await property(page, 'Label of choice 1').fill('Wiring');
    await button(page, 'Move Wiring up').click();
    await drag(page, button(page, 'Add Currency'), cellOf(page, 'Trade'), [0.9, 0.5]);
    await property(page, 'Name').fill('Cost');
    await button(page, 'Add Integer').click();
    await property(page, 'Name').fill('Floor');
    await property(page, 'Maximum').fill('9');
    await property(page, 'Option').selectOption('required');
    await button(page, 'Add Pages').click();
    await drag(page, button(page, 'Add Diary'), page.getByText('Drop fields here'), [0.5, 0.5]);
    await property(page, 'Name').fill('Notes');
    await cellOf(page, 'Page 2').click();
    await button(page, 'Add Table').click();
    await pick(page, property(page, 'Lists entries of').first(), 'Repair');
    await pick(page, property(page, 'Add a column').first(), 'Floor');
    await page.getByRole('textbox', { name: 'Where' }).fill("'Floor' = $Floor$");
    await drag(page, cellOf(page, 'Trade').locator('..').locator('[data-edge]'), cellOf(page, 'Cost'), [0.33, 0.5]);
    await button(page, 'Take off the view').click();
    await button(page, 'Undo').click();
    await inspect(page, 'designer');
    await page.getByText('Phone', { exact: true }).click();
    await sees(page.getByRole('region', { name: 'Preview' }).getByText('Floor'));
    await inspect(page, 'designer-preview');

    await page.getByRole('tab', { name: 'Permissions' }).click();
    await button(page, 'Cost, Submitter: View').click();
    await button(page, 'Cost, Submitter: Change').click();
    await button(page, 'Request ID').click();
    await page.getByRole('menuitem', { name: 'None' }).click();
    await sees(page.getByText('Nobody may view Request ID'));
    await inspect(page, 'permissions');
    await button(page, 'Undo').click();
    await save(page);

    await page.getByText('View as a user').click();
    await pick(page, page.getByLabel('User', { exact: true }).first(), 'ann');
    await sees(page.getByText('ann does not see such an entry'));
    await page.getByLabel('submitted it').check();
    await sees(page.getByRole('region', { name: 'Preview' }).getByText('Trade'));
    expect(await page.getByRole('region', { name: 'Preview' }).getByText('Cost').count()).toBe(0);
    await inspect(page, 'view-as');

    const schema = await stored('Repair');
    expect(await versionsOf('Repair')).toBe(2);
    expect(rowsOf(schema).slice(0, 4)).toEqual(['Short Description:12', 'Trade:8 Cost:4', 'Floor:6', 'Pages:12']);
    expect(schema.field('Trade').type.choices).toEqual([
      { value: 1, label: 'Wiring' },
      { value: 0, label: 'Plumbing' },
    ]);
    expect(schema.field('Table').type.table.qualification).toMatchObject({ kind: 'comparison' });
    const values = { 'Short Description': 'Leak', Trade: 'Plumbing', Floor: 3, Notes: 'Dripping' };
    await expect(ann.entries.create('Repair', { ...values, Floor: 10 })).rejects.toThrow('Floor');
    const { id } = await ann.entries.create('Repair', values);
    await sam.entries.set('Repair', id, { Cost: '12.50 EUR' });
    const seen = (await ann.entries.get('Repair', id)).values;
    expect([seen.Trade, seen.Cost]).toEqual(['Plumbing', undefined]);
  });

  it('builds a schema by keyboard alone', async () => {
    const page = await visit('admin', '/admin/schemas');
    const { keyboard } = page;
    const keys = async (...each) => {
      for (const key of each) await keyboard.press(key);
    };
    await sees(page.getByRole('link', { name: 'New schema' }));
    await keys('n');
    await sees(page.locator('input:focus'));
    await keyboard.type('Loan');
    await keys('Tab', 'Tab', 'ArrowUp', 'Enter');

    await tabTo(page, button(page, 'Add Date'));
    await keys('Enter');
    await keyboard.type('Due');
    await tabTo(page, property(page, 'Default'));
    await keyboard.type('$DATE');
    await keys('Escape', 'Alt+ArrowUp', 'Alt+ArrowUp', 'Shift+ArrowLeft', 'Shift+ArrowLeft');
    await tabTo(page, button(page, 'Add Character'), 'Shift+Tab');
    await keys('Enter');
    await keyboard.type('Item');
    await keys('Escape', 'Alt+ArrowLeft', 'Delete', 'Control+z');

    await tabTo(page, page.getByRole('tab', { name: 'Form' }), 'Shift+Tab');
    await keys('ArrowRight');
    await tabTo(page, button(page, 'The schema, Public: None'));
    await keys('Space', 'ArrowUp', 'Enter');
    await tabTo(page, page.getByRole('menuitem', { name: 'Change' }), 'ArrowDown');
    await keys('Enter');
    await save(page, () => keys('Control+s'));

    expect(rowsOf(await stored('Loan'))).toContain('Item:6 Due:4');
    const { id } = await ann.entries.create('Loan', { 'Short Description': 'For a talk', Item: 'Projector' });
    expect((await sam.entries.get('Loan', id)).values).toMatchObject({ Item: 'Projector', Due: expect.anything() });
  });

  it("keeps another administrator's change, and asks before data is lost", async () => {
    await admin.schemas.create({ name: 'Key', fields: [text('Tag'), text('Door')], subadministratorGroups: [4000] });
    const { id } = await admin.entries.create('Key', { 'Short Description': 'Front', Tag: 'K1', Door: 'A' });
    const page = await visit('sam', '/admin/schemas');
    await sees(page.getByText('1 schema', { exact: true }));
    await page.getByRole('link', { name: 'Key', exact: true }).click();

    await button(page, 'Add Integer').click();
    await cellOf(page, 'Tag').click();
    await button(page, 'Delete field').click();
    await sees(page.getByText('lost for good'));
    await inspect(page, 'delete-field');
    await button(page.getByRole('dialog'), 'Delete field').click();
    await cellOf(page, 'Door').click();
    await property(page, 'Help text').fill('Mine');
    await page.getByRole('tab', { name: 'Lists and indexes' }).click();
    await pick(page, page.getByLabel('Add a list field').first(), 'Integer');
    await pick(page, page.getByLabel('Add a field to sort by').first(), 'Door');
    await button(page, 'Add an index').click();
    await pick(page, page.getByLabel('Fields of index 1').first(), 'Integer');
    await page.getByLabel('Unique').check();
    await inspect(page, 'lists-and-indexes');

    const theirs = [{ field: 'Door', changes: { name: 'Gate', helpText: 'Theirs' } }];
    await admin.schemas.edit('Key', { createFields: [text('Holder')], setFields: theirs });
    await save(page, async () => {
      await button(page, 'Save').click();
      await sees(page.getByText('The help text of Gate'));
      await button(page, 'Save mine over theirs').click();
      await button(page, 'Delete the values and save').click();
    });
    const schema = await stored('Key');
    expect(schema.fields.filter((it) => it.id > 99).map(({ name }) => name)).toEqual(['Gate', 'Holder', 'Integer']);
    expect(schema.field('Gate').helpText).toBe('Mine');
    expect(schema.definition.indexes).toEqual([{ fields: [schema.field('Integer').id], unique: true }]);
    expect((await admin.entries.get('Key', id)).values.Gate).toBe('A');

    await button(page, 'Actions for Key').click();
    await page.getByRole('menuitem', { name: 'Delete' }).click();
    await button(page, 'Delete schema').click();
    await button(page, 'Delete it with all its entries').click();
    await sees(page.getByText('You administer no schema'));
  });

  it('saves an id that is still being typed, and tells of a change to a field that is gone', async () => {
    await admin.schemas.create({ name: 'Badge', fields: [text('Colour')] });
    const page = await visit('admin', '/admin/schemas/Badge');
    await cellOf(page, 'Colour').click();
    await property(page, 'Help text').fill('Mine');
    await button(page, 'Add Integer').click();
    await property(page, 'Field id').fill('700000001');
    await admin.schemas.edit('Badge', { deleteFields: ['Colour'] });
    await save(page, async () => {
      await page.keyboard.press('Control+s');
      await sees(page.getByRole('dialog').filter({ hasText: 'They deleted these fields' }).getByText('Colour'));
      await button(page, 'Keep both and save').click();
    });
    expect((await stored('Badge')).field('Integer').id).toBe(700_000_001);
  });

  it('joins two schemas, and copies one', async () => {
    await admin.schemas.create({ name: 'Room', fields: [text('Wing')] });
    await admin.entries.create('Room', { 'Short Description': 'Lab', Wing: 'East' });
    const page = await visit('admin', '/admin/new/schemas');
    await page.getByRole('textbox', { name: 'Name' }).fill('Neighbours');
    await page.getByRole('radio', { name: 'Join' }).check();
    for (const member of ['primary', 'secondary']) {
      await pick(page, page.getByLabel(`${member} schema`).first(), 'Room');
      await pick(page, page.getByLabel(`Fields of the ${member}`).first(), 'Wing');
      await page.keyboard.press('Escape');
    }
    await page.getByRole('textbox', { name: 'Entries match where' }).fill("'Wing' = $Wing$");
    await inspect(page, 'new-schema');
    await button(page, 'Create schema').click();
    await button(page.getByRole('group', { name: 'From Room' }).first(), 'Add Short Description').click();
    await page.getByRole('tab', { name: 'About' }).click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Room pairs');
    await save(page);
    await sees(page.getByRole('heading', { name: 'Room pairs' }));
    await inspect(page, 'about-schema');
    const [pair] = (await admin.calls.listEntries({ schema: 'Room pairs', fields: [], sort: [] })).entries;
    expect((await admin.entries.get('Room pairs', pair.id)).values).toMatchObject({
      'Room Wing': 'East',
      'Short Description': 'Lab',
    });

    await page.goto('/admin/new/schemas?copy=Help Desk Ticket');
    await page.getByRole('textbox', { name: 'Name' }).fill('Incident');
    await button(page, 'Create schema').click();
    await sees(canvasOf(page));
    await inspect(page, 'designer-ticket');
    expect(rowsOf(await stored('Incident'))).toEqual(rowsOf(await stored('Help Desk Ticket')));
  });

  it.skipIf(!hasRemedyExports)('keeps the boxes of an imported view until it is rearranged', async () => {
    const content = readFileSync(remedyExport('aptest51.def'));
    const { objects } = await admin.importDefinitions([{ name: 'aptest51.def', content }], { skipUnresolved: true });
    const imported = await Promise.all(objects.filter(({ kind }) => kind === 'schema').map(({ name }) => stored(name)));
    const [before] = imported.filter((it) => it.isRegular).sort((a, b) => b.fields.length - a.fields.length);
    const boxesOf = ({ fields }) => fields.map(({ displays }) => displays.map(({ bounds }) => bounds));
    const placed = (schema) =>
      cellsIn(layoutOf(schema))
        .map(({ field }) => field)
        .sort();

    const page = await visit('admin', `/admin/schemas/${encodeURIComponent(before.name)}?field=8`);
    await property(page, 'Label').fill('<b>Summary</b>');
    await save(page);
    const relabelled = await stored(before.name);
    expect(labelOf(relabelled.field(8))).toBe('<b>Summary</b>');
    expect(boxesOf(relabelled)).toEqual(boxesOf(before));
    await inspect(page, 'designer-imported');

    await cellOf(page, '<b>Summary</b>').press('Alt+ArrowUp');
    await save(page);
    const moved = await stored(before.name);
    expect(displayOf(moved.field(8)).bounds).not.toEqual(displayOf(before.field(8)).bounds);
    expect(placed(moved)).toEqual(placed(before));
  });

  it('keeps a matrix of 1,000 fields short, and changes a whole column', async () => {
    const fields = Array.from({ length: 990 }, (_, at) => text(`Field ${at}`));
    await admin.schemas.create({ name: 'Wide', fields, permissions: usableBy(groups.public) });
    const page = await visit('admin', '/admin/schemas/Wide?tab=permissions');
    await button(page, 'Public').click();
    await page.getByRole('menuitem', { name: 'View' }).click();
    expect(await page.getByRole('row').count()).toBeLessThan(50);
    await page.getByRole('searchbox', { name: 'Fields' }).fill('Field 989');
    await button(page, 'Field 989, Public: View').click();
    await save(page);
    const { fields: rights } = await ann.schemas.access('Wide');
    expect(rights.filter(({ view }) => view.includes('anyone'))).toHaveLength(999);
    expect(rights.filter((it) => it.change.includes('anyone'))).toHaveLength(1);
  });

  it("saves a user's own view, and resets it", async () => {
    const fields = ['Make', 'Colour'].map((name) => text(name, { permissions: change(groups.public) }));
    await admin.schemas.create({
      name: 'Bicycle',
      fields: [...fields, text('Price')],
      permissions: usableBy(groups.public),
    });
    const page = await visit('ann', '/schemas/Bicycle/customize');
    await drag(page, cellOf(page, 'Make'), cellOf(page, 'Short Description'), [0.5, 0.05]);
    await cellOf(page, 'Colour').click();
    await button(page, 'Hide').click();
    expect(await page.getByText('Price').count()).toBe(0);
    await save(page);
    await inspect(page, 'own-view');

    const ownViews = async () => (await ann.calls.listSavedItems({ kind: 'view' })).items;
    const [{ name, content }] = await ownViews();
    const schema = await stored('Bicycle');
    expect([name, JSON.parse(content).sections[0].rows[0]]).toEqual(['own', [[schema.field('Make').id, 12]]]);
    expect(content).not.toContain(schema.field('Colour').id);

    await page.reload();
    await sees(button(page, 'Add Colour'));
    await button(page, 'Reset').click();
    await button(page.getByRole('dialog'), 'Reset').click();
    await sees(cellOf(page, 'Colour'));
    expect(await ownViews()).toEqual([]);
  });
});
