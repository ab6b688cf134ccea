import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join as joinPath } from 'node:path';
import { hasRemedyExports, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { block, field, filesOf, filter, join, object, results, schema } from './support/def-files.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin, user;
const folder = mkdtempSync(joinPath(tmpdir(), 'redress-export-'));
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
  user = await install.addUser('ursula');
});
afterAll(async () => {
  rmSync(folder, { recursive: true });
  await install?.stop();
});

const load = (contents, options) => admin.importDefinitions(filesOf(contents), options);
const exported = async (options, client = admin) =>
  (await client.exportDefinitions(options)).files.map(({ content }) => content.toString()).join('');
const only = (kind, name, view) => ({ items: [{ kind, name }], view });
const names = (text) => Array.from(text.matchAll(/^begin .*\n(?:.*\n)*? {3}name *: (.*)/gm), ([, name]) => name);

/** Leaves only the built-in schemas. */
async function empty() {
  const { objects } = await admin.importDefinitions((await admin.exportDefinitions()).files, { dryRun: true });
  const services = { 'active link': admin.activeLinks, 'admin extension': admin.adminExtensions };
  const schemasLast = objects.toReversed().sort((a, b) => (a.kind === 'schema') - (b.kind === 'schema'));
  for (const { kind, name, result } of schemasLast) {
    if (result === 'unsupported') await admin.deleteKeptObject(`${kind}: ${name}`);
    else await (services[kind] ?? admin[`${kind}s`]).delete(name);
  }
  expect(names(await exported())).toEqual([]);
}

/** Exports all, and checks that the files change nothing here and give the same text from an empty install. */
async function expectRoundTrip() {
  const text = await exported();
  expect(results(await load(text)).filter((result) => result !== 'unchanged' && result !== 'unsupported')).toEqual([]);
  await empty();
  await load(text);
  expect(await exported()).toBe(text);
  return text;
}

describe('export, import into an empty install, and export again give the same text', () => {
  it.skipIf(!hasRemedyExports)('for each file from a real server', async () => {
    const files = readdirSync(remedyExport('.')).filter((name) => name.endsWith('.def'));
    expect(files.length).toBeGreaterThan(0);
    for (const name of files) {
      const { objects } = await load(readFileSync(remedyExport(name)), { skipUnresolved: name.startsWith('xm_') });
      const text = await expectRoundTrip();
      expect(names(text).sort(), name).toEqual(
        objects.flatMap((it) => (it.result === 'skipped' ? [] : it.name)).sort(),
      );
      await empty();
    }
  });

  it('for what was made here, which then works as before', async () => {
    await admin.calendars.create({
      name: 'Office',
      zone: 'Europe/Oslo',
      hours: [{ days: ['monday'], from: '09:00', to: '17:00' }],
    });
    await admin.schemas.create({
      name: 'Made',
      history: false,
      fields: [
        { name: 'Größe', id: 700000000, type: { kind: 'character', maxLength: 3, lengthUnit: 'bytes' } },
        { name: 'Due', type: { kind: 'time' } },
      ],
    });
    await admin.filters.create({
      name: 'Set due',
      schemas: ['Made'],
      operations: ['create'],
      qualification: `'Status' = "New" AND ('Größe' != "ü" AND 'Due' = $NULL$)`,
      actions: [
        { kind: 'setFields', assignments: [{ field: 'Due', value: 'BUSINESS_ADD($TIMESTAMP$, 3600, "Office")' }] },
      ],
    });
    await expectRoundTrip();

    const values = { Submitter: 'a', 'Short Description': 'b' };
    const { id } = await admin.entries.create('Made', values);
    expect((await admin.entries.get('Made', id)).values.Due).toBeInstanceOf(Date);
    expect(await numberOf(admin.entries.create('Made', { ...values, Größe: 'üü' }))).toBe(306);
    expect((await admin.schemas.get('Made')).history).toBe(false);
    await admin.entries.delete('Made', id);
    await empty();
  });

  it('for what is unsupported, and what depends on it', async () => {
    const vendor = schema('Vendor', { 'schema-type': 5 });
    const inside = schema('Plain') + vendor + join('Both', 'Plain', 'Vendor');
    const report = await load(
      object('application', { name: 'Desk' }, inside) +
        filter('Theirs', 'Both') +
        filter('Shared', ['Vendor', 'Plain']),
    );
    expect(results(report)).toEqual(['unsupported', 'created', 'unsupported', 'unsupported', 'unsupported', 'created']);

    const text = await expectRoundTrip();
    expect(text).toContain(vendor);
    expect(names(text)).toEqual(['Shared', 'Desk', 'Plain', 'Both', 'Vendor', 'Theirs']);
    expect(text).toMatch(/schema-name +: Plain\n +schema-name +: Vendor\n/);
    await empty();
  });
});

describe('an export', () => {
  beforeAll(async () => {
    const label = (view, text) => `${view}\\1\\20\\4\\${text.length}\\${text}\\`;
    const views = [block('vui ', { id: 1, name: 'English' }), block('vui ', { id: 2, name: 'Norsk' })];
    const town = field(600000000, 6, {
      ...{ 'enum-value': ['Oslo', 'Bergen'], default: 1, permission: '0\\1', 'create-mode': 1 },
      'display-instance': [label(1, 'Town'), label(2, 'By')],
    });
    const link = { name: 'Click', 'schema-name': 'Open', 'actlink-mask': 1, permission: 0 };
    const beep = block('   action', { 'message-type': 0, 'message-num': 10000, 'message-text': 'beep' });
    await load([
      schema('Open', { permission: '0\\1', timestamp: 1000 }, ...views, town) +
        schema('Secret') +
        filter('Rule', 'Open'),
      object('active link', { ...link, 'display-instance': [label(1, 'Press'), label(2, 'Trykk')] }, beep),
      object('container', { name: 'Box', type: 3 }),
    ]);
  });

  it('holds the chosen items, a built-in schema too, and lists every one that is missing', async () => {
    const items = [
      { name: 'Box' },
      { kind: 'filter', name: 'Rule' },
      { kind: 'schema', name: 'User' },
      { name: 'Rule' },
    ];
    expect(names(await exported({ items }))).toEqual(['User', 'Rule', 'Box']);
    const missing = [
      { kind: 'menu', name: 'Rule' },
      { kind: 'schema', name: 'Nope' },
    ];
    expect(numbers(await refusalOf(exported({ items: missing })))).toEqual([9102, 303]);
  });

  it("has the file's timestamp until the definition is changed here", async () => {
    expect(await exported(only('schema', 'Open'))).toContain('timestamp      : 1000\n');
    const { modifiedTime } = await admin.schemas.set('Open', { helpText: 'changed' });
    const [, time] = /timestamp +: (\d+)/.exec(await exported(only('schema', 'Open')));
    expect(Number(time)).toBeGreaterThanOrEqual(modifiedTime);
  });

  it('gives the parts of a schema, which cannot be imported', async () => {
    const definition = await exported(only('schemaDefinition', 'Open'));
    expect(definition).toContain('Bergen');
    expect(definition).not.toMatch(/display-instance|vui +\{/);

    const labels = (text) => text.match(/Town|By|Press|Trykk|Bergen/g);
    expect(labels(await exported(only('schemaView', 'Open', 'Norsk')))).toEqual(['By']);
    expect(labels(await exported(only('schemaView', 'Open', 'Dansk')))).toEqual(['Town']);
    expect(labels(await exported(only('activeLink', 'Click', 'Norsk')))).toEqual(['Trykk']);
    expect(labels(await exported(only('activeLink', 'Click')))).toEqual(['Press', 'Trykk']);
    expect(await numberOf(load(definition))).toBe(9103);
  });

  it('gives a mail template with the fields that the caller can fill in', async () => {
    const template = await exported(only('mailTemplate', 'Open'), user);
    expect(template).toMatch(/^#AR-Message-Begin.*\n +Schema: Open\n +Server: redress\n/);
    expect(template).toContain('Town !600000000!: Bergen\n# Values: Oslo, Bergen\n');
    expect(template.match(/!\d+!/g)).toEqual(['!600000000!']);
    expect((await exported(only('mailTemplate', 'Open'))).match(/!\d+!/g).join('')).toBe('!2!!4!!7!!8!!600000000!');
  });

  it('gives others than administrators what they may see, without permissions', async () => {
    const { files, messages } = await user.exportDefinitions();
    expect(names(files[0].content.toString())).toEqual(['Open', 'Click']);
    expect(files[0].content.toString()).not.toContain('permission');
    expect(numbers({ messages })).toEqual([9010]);

    const refused = [
      only('schema', 'Secret'),
      only('schemaView', 'Secret'),
      only('filter', 'Rule'),
      only('filter', 'None'),
      only(undefined, 'Box'),
    ];
    expect(await Promise.all(refused.map((it) => numberOf(exported(it, user))))).toEqual([353, 353, 304, 304, 9102]);
    expect(await numberOf(user.deleteKeptObject('container: Box'))).toBe(304);
  });

  it.each(['def', 'yaml'])('by a non-administrator, as %s, replaces nothing', async (format) => {
    const before = await exported();
    const { files } = await user.exportDefinitions({ format });
    const { messages } = await refusalOf(admin.importDefinitions(files, { overwrite: true }));
    expect(messages.map(({ number, text }) => [number, /"(\w+)" is from a non-admin/.exec(text)?.[1]])).toEqual([
      [9103, 'Open'],
      [9103, 'Click'],
    ]);
    expect(await exported()).toBe(before);

    const renamed = files.map((it) => ({ ...it, content: Buffer.from(String(it.content).replaceAll('Open', 'Copy')) }));
    const { objects } = await admin.importDefinitions(renamed, { items: [{ name: 'Copy' }] });
    expect(objects).toMatchObject([
      { result: 'created', remarks: { 0: expect.stringContaining('lacks permissions') } },
    ]);
    expect(await exported(only('schema', 'Copy'))).not.toContain('redress-incomplete');
    await admin.schemas.delete('Copy');
  });

  it('goes to standard output or a folder, from which import takes it', async () => {
    const printed = await install.cli(['export', 'Rule', '--schema', 'Open']);
    expect(printed.stdout).toBe(await exported({ items: [{ name: 'Open' }, { name: 'Rule' }] }));

    expect(await install.cli(['export', '--format', 'yaml', '--out', joinPath(folder, 'desk')])).toMatchObject({
      code: 0,
    });
    expect(readdirSync(joinPath(folder, 'desk'))).toHaveLength(5);
    await admin.filters.delete('Rule');
    const { stdout } = await install.cli(['import', folder, '--filter', 'Rule', '--json']);
    expect(JSON.parse(stdout).objects).toMatchObject([{ name: 'Rule', result: 'created' }]);
  });
});
