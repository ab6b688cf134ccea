import { startInstall } from '@redress/testing';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { numberOf, refusalOf } from './support/outcomes.js';
import { exportedYaml, loadYaml, textsOf } from './support/yaml.js';

let install, admin, history, emptyVersion;
const latest = async () => (await history.list())[0].version;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
  history = admin.definitionHistory;
  emptyVersion = await latest();
});
afterAll(() => install?.stop());
afterEach(() => history.rollBack(emptyVersion, { discardData: true }));

async function load(...documents) {
  await loadYaml(admin, documents, { overwrite: true });
  return latest();
}
const schema = (name, fields = '', more = '') => `schema: ${name}\nfields: {${fields}}\n${more}`;
const filter = (name, on, action, more = '') => `filter: ${name}\nschemas: ${on}\nthen: [${action}]\n${more}`;
const changedLines = ({ difference }) => difference.match(/^[-+].*/gm);

describe('history', () => {
  it('says who changed what and when, and follows an object through a rename', async () => {
    const first = await load(schema('Desk'), filter('Old name', 'Desk', 'message: hi'));
    const ada = await install.addUser('ada', { groups: [1] });
    await ada.filters.set('Old name', { name: 'New name' });
    await admin.fields.create('Desk', { name: 'Size', type: { kind: 'integer' } });

    const [third, second] = await history.list();
    expect(third).toMatchObject({ user: 'admin', changes: [{ kind: 'schema', name: 'Desk', change: 'changed' }] });
    expect(second).toMatchObject({ version: first + 1, user: 'ada', time: expect.closeTo(Date.now() / 1000, -2.5) });
    const ofFilter = await history.list({ kind: 'filter', name: 'New name' });
    expect(ofFilter.map(({ changes }) => changes)).toEqual([
      [{ kind: 'filter', name: 'New name', change: 'changed' }],
      [{ kind: 'filter', name: 'Old name', change: 'created' }],
    ]);
    expect(changedLines((await history.get(first + 1)).changes[0])).toEqual(['-filter: Old name', '+filter: New name']);

    const page = await admin.calls.listDefinitionVersions({ pageSize: 1 });
    const next = await admin.calls.listDefinitionVersions({ pageSize: 1, pageToken: page.nextPageToken });
    expect([...page.versions, ...next.versions]).toEqual([third, second]);
  });

  it('shows the first version and changes to settings, and refuses what never was', async () => {
    expect((await history.get(1)).changes.map(({ name }) => name)).toEqual(expect.arrayContaining(['User', 'Group']));
    await admin.settings.set({ maxEntriesPerList: 70 });
    const { changes } = await history.get(await latest());
    expect(changedLines(changes[0])).toEqual(['-maxEntriesPerList: 0', '+maxEntriesPerList: 70']);
    expect(await numberOf(history.get(9999))).toBe(9111);
    expect(await numberOf(history.rollBack(0))).toBe(9111);
    expect(await numberOf(history.list({ kind: 'menu', name: 'Never' }))).toBe(9102);
  });

  it('is for administrators, as are rollback and check', async () => {
    const sub = await install.addUser('sub', { groups: [5] });
    const { list, get, rollBack } = sub.definitionHistory;
    for (const call of [list, () => get(1), () => rollBack(1), () => sub.checkDefinitions()]) {
      expect((await refusalOf(call())).message).toMatch(/administrator/);
    }
  });
});

describe('a rollback', () => {
  it('makes a new version that equals the earlier one, through renames, swaps and deletions', async () => {
    const version = await load(
      schema('Kept'),
      schema('Dropped'),
      ...['A', 'B'].map((name) => filter(name, 'Kept', `message: ${name}`)),
    );
    const before = await exportedYaml(admin);
    const { id } = await admin.entries.create('Kept', { 8: 'stays' });
    for (const [from, name] of ['AC', 'BA', 'CB']) await admin.filters.set(from, { name });
    await admin.schemas.set('Kept', { name: 'Renamed' });
    await admin.schemas.delete('Dropped');
    const last = await load(schema('Added'), schema('Renamed', 'Size: {type: integer}'));

    expect((await history.rollBack(version)).version).toBe(last + 1);
    const withoutNextId = (texts) => texts.map((text) => text.replace(/^nextFieldId.*\n/m, ''));
    expect(withoutNextId(await exportedYaml(admin))).toEqual(before);
    expect((await admin.entries.get('Kept', id)).values['Short Description']).toBe('stays');
    await admin.entries.create('Dropped', { 8: 'works again' });
    expect(await history.rollBack(version)).toEqual({ changes: [], messages: [] });
  });

  it('loses data only when told to, and a dry run says which', async () => {
    const version = await load(schema('Full'));
    const last = await load(schema('Full', 'Size: {type: integer}'), schema('Later'));
    await admin.entries.create('Full', { 8: 'x', Size: 1 });
    await admin.entries.create('Later', { 8: 'x' });

    expect(textsOf(await history.rollBack(version, { dryRun: true }))).toEqual([
      'What field "Size" of schema "Full" holds would be lost in 1 entry.',
      'Schema "Later" would be deleted, with 1 entry.',
    ]);
    expect(textsOf(await refusalOf(history.rollBack(version)))).toHaveLength(2);
    expect(await latest()).toBe(last);

    await history.rollBack(version, { discardData: true });
    expect(await numberOf(admin.schemas.get('Later'))).toBe(303);
    expect(await admin.entries.count('Full')).toBe(1);
  });

  it('of one object leaves the others, and keeps their references right', async () => {
    const version = await load(schema('First'), filter('F', 'First', 'message: old'));
    await admin.schemas.set('First', { name: 'Second' });
    await load(filter('F', 'Second', 'message: new'));

    await history.rollBack(version, { only: { kind: 'schema', name: 'Second' } });
    expect(await admin.filters.get('F')).toMatchObject({ schemas: ['First'], actions: [{ text: 'new' }] });
  });

  it('of one object is refused if it no longer fits the others', async () => {
    const version = await load(schema('Desk', 'Size: {type: integer}'), filter('F', 'Desk', 'setFields: {Size: 1}'));
    await admin.filters.delete('F');
    await admin.fields.delete('Desk', 'Size');
    const only = { kind: 'filter', name: 'F' };
    expect((await refusalOf(history.rollBack(version, { only }))).message).toContain('has no field');

    await history.rollBack(version, { only: { kind: 'schema', name: 'Desk' } });
    expect((await history.rollBack(version, { only })).changes).toMatchObject([{ name: 'F', change: 'created' }]);
  });

  it('works from the command line, as does history', async () => {
    const version = await load('menu: Tea\nitems: [green]\n');
    await load('menu: Tea\nitems: [black]\n');
    expect((await install.cli(['history', 'menu', 'Tea'])).stdout).toMatch(
      /admin +changed menu "Tea"\n.*created menu "Tea"/,
    );
    expect((await install.cli(['rollback', String(version), 'menu', 'Tea'])).stdout).toContain(
      `Made version ${version + 2}`,
    );
    expect((await install.cli(['history', '--show', String(version + 2)])).stdout).toContain(
      '-items: [black]\n+items: [green]',
    );

    await load(schema('Pot'));
    await admin.entries.create('Pot', { 8: 'full' });
    expect((await install.cli(['rollback', String(version)])).stderr).toMatch(/"Pot" holds entries[^]*--discard-data/);
  });
});

describe('check', () => {
  const found = async () =>
    (await admin.checkDefinitions()).findings.map((it) => `${it.severity} ${it.topic} ${it.name}`);
  const push = (to, more = '') => `{pushFields: ${to}, set: {Short Description: x}${more}}`;
  const onCreate = 'operations: create\n';

  it('finds nothing in sound definitions', async () => {
    await load(
      schema('A'),
      schema('B'),
      filter('One way', 'A', push('B'), onCreate),
      filter('On set', 'B', push('A'), 'operations: set'),
    );
    expect(await found()).toEqual([]);
    expect((await install.cli(['check'])).code).toBe(0);
  });

  it('finds dangling references and type errors, and then fails on the command line', async () => {
    await load(
      schema('A', 'Size: {type: integer}, Place: {type: character, menu: Gone}'),
      filter('Guided', 'A', 'callGuide: Gone'),
      filter('Mistyped', 'A', 'setFields: {Size: many}'),
      filter('Off', 'A', 'callGuide: Gone', 'enabled: false'),
    );
    expect(await found()).toEqual([
      'error reference Guided',
      'error type Mistyped',
      'error reference A',
      'warning reference Off',
    ]);
    const { code, stdout } = await install.cli(['check']);
    expect([code, stdout]).toEqual([1, expect.stringContaining('3 errors, 1 warning.')]);
  });

  it('tells endless push loops from conditional ones, through guides too', async () => {
    await load(
      ...['A', 'B', 'C', 'D'].map((name) => schema(name)),
      filter('A to B', 'A', push('B'), onCreate),
      filter('B calls', 'B', 'callGuide: Back', onCreate),
      'guide: Back\nsteps: [Member]\n',
      filter('Member', 'B', push('A')),
      filter('Guarded', 'C', push('C'), `${onCreate}if: $Status$ = "Fixed"\n`),
      filter('Searching', 'D', push('D', `, noMatch: nothing, where: $Assigned To$ = 'Request ID'`), 'operations: set'),
    );
    expect(await found()).toEqual(['error loop A to B', 'warning loop Guarded', 'warning loop Searching']);
    expect(await numberOf(admin.entries.create('A', { 8: 'x' }))).toBe(299);
  });

  it('finds the escalations that no index serves', async () => {
    const escalation = (name, test) =>
      `escalation: ${name}\nschemas: A\nevery: 1d\nif: |-\n  ${test}\nthen: [setFields: {Status: Closed}]\n`;
    await load(
      schema('A', 'Due: {type: time}', 'indexes: [fields: [Due, Status]]'),
      escalation('Served', `'Status' = "New" AND $TIMESTAMP$ - 60 > 'Due'`),
      escalation('Second column', `'Status' = "New"`),
      escalation('Half served', `'Due' < $TIMESTAMP$ OR 'Submitter' LIKE "%a"`),
    );
    expect((await admin.checkDefinitions()).findings).toMatchObject([
      { name: 'Half served', topic: 'index', text: expect.stringContaining('No single index') },
      { name: 'Second column', severity: 'warning', text: expect.stringContaining('starts with "Status"') },
    ]);
  });
});
