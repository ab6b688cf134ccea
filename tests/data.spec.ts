import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql, tableOf } from './support/database.js';
import {
  change,
  field,
  message,
  newFilter,
  newSchema,
  push,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { refusalOf } from './support/outcomes.js';

let install;
let admin;
beforeAll(async () => {
  install = await startInstall();
  ({ admin } = install);
});
afterAll(() => install?.stop());

const id = (number) => String(number).padStart(15, '0');
const numbers = (length) => Array.from({ length }, (_, at) => at + 1);
const outcomes = ({ rows }) =>
  rows.map(({ result, entryId, messages }) => (entryId ? [result, entryId] : messages[0].number));
const valuesIn = async (schema, fields = 'all') =>
  (await admin.entries.list(schema, { fields, pageSize: 1000 })).entries.map(({ values }) => values);

const inFolder = (name) => join(install.folder, name);
const redress = (args, { env, ...options } = {}) =>
  install.cli(args, { cwd: install.folder, ...options, env: { TZ: 'UTC', LC_ALL: 'C', ...env } });
async function json(args, options) {
  const { code, stdout } = await redress([...args, '--json'], options);
  return { code, ...JSON.parse(stdout) };
}

describe('a bulk merge', () => {
  it('leaves the values, diaries, history and feed that single merges leave', async () => {
    const fields = [field('Log', 'diary'), field('Due', 'time'), field('Price', 'currency'), field('Day', 'date')];
    const [bulk, single] = [await newSchema(admin, fields), await newSchema(admin, fields)];
    const time = new Date('2020-01-02T03:04:05Z');
    const names = ['1', '3', '6', '8', '15', 'Log', 'Due', 'Price', 'Day'];
    const rows = numbers(5).map((n) => [
      ...[id(n * 2), time, time, n === 2 ? undefined : `"Row" \\ ${n}`, { New: { user: 'ann', time } }],
      n === 3 ? null : ['first', 'second'].map((note) => ({ user: 'bob', time, text: `${note} ${n}` })),
      ...[n === 4 ? null : time, n === 1 ? null : '10.24 EUR', '2026-03-04'],
    ]);

    async function traces(schema, write) {
      const watch = admin.entries.watch(schema, { fields: 'all' });
      await watch.next();
      await write();
      const events = [];
      while (events.length < rows.length) events.push(...(await watch.next()).value.events);
      await watch.return();
      const history = await admin.entries.history(schema, id(2));
      return {
        values: await valuesIn(schema),
        events: events.map(({ time, cursor, ...event }) => ({ ...event, timed: Boolean(time ?? cursor) })),
        history: history.map((revision) => ({ ...revision, time: 0 })),
        next: (await admin.entries.create(schema, {})).id,
      };
    }
    const expected = await traces(single, async () => {
      for (const row of rows) await admin.entries.merge(single, new Map(row.map((cell, at) => [names[at], cell])));
    });
    expect(expected).toMatchObject({ next: id(11), history: [{ operation: 'merge' }] });
    expect(await traces(bulk, () => admin.entries.mergeMany(bulk, names, rows))).toEqual(expected);
  });

  it('answers for each row, in order, whatever refuses some of them', async () => {
    const schema = await newSchema(admin, [field('Serial', 'integer')], {
      indexes: [{ fields: ['Serial'], unique: true }],
    });
    const rows = numbers(600).map((n) => [id(n), n]);
    [rows[9][1], rows[299][1], rows[499][0], rows[549]] = ['ten', 7, id(1), [id(550)]];

    const answers = outcomes(await admin.entries.mergeMany(schema, [1, 'Serial'], rows));
    const refusals = { 10: 310, 300: 382, 500: 338, 550: 9001 };
    expect(answers).toEqual(numbers(600).map((n) => refusals[n] ?? ['created', id(n)]));
    expect(await admin.entries.count(schema)).toBe(596);
  });

  it('gives ids and settles duplicates in the order of the rows', async () => {
    const schema = await newSchema(admin);
    const ids = [
      undefined,
      undefined,
      undefined,
      id(50),
      id(20),
      id(30),
      id(20),
      undefined,
      undefined,
      undefined,
      id(52),
    ];
    const rows = ids.map((given, at) => [given, `row ${at}`]);
    const answers = outcomes(await admin.entries.mergeMany(schema, [1, 8], rows, { mode: 'update' }));
    expect(answers).toEqual(
      [1, 2, 3, 50, 20, 30, 20, 51, 52, 53, 52].map((n, at) => [at === 6 || at === 10 ? 'changed' : 'created', id(n)]),
    );
    expect((await admin.entries.get(schema, id(20))).values['Short Description']).toBe('row 6');
  });

  it.each([
    [1, 'row 1 of the call was'],
    [5, 'rows 1 to 5 of the call were'],
  ])('of %i rows fails as a whole if the answer to its commit is lost', async (count, which) => {
    const schema = await newSchema(admin);
    await sql(
      install,
      `CREATE OR REPLACE FUNCTION public.hang_up() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); RETURN NULL; END';
      CREATE CONSTRAINT TRIGGER hang_up AFTER INSERT ON ${await tableOf(install, schema)}
        INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION public.hang_up()`,
    );
    const rows = numbers(count).map((number) => [`row ${number}`]);
    expect(await refusalOf(admin.entries.mergeMany(schema, [8], rows))).toMatchObject({
      number: 90,
      message: expect.stringContaining(`unknown whether ${which} stored`),
    });
  });

  it('runs the filters on merge, unless told not to', async () => {
    const schema = await newSchema(admin);
    await newFilter(admin, schema, ['merge'], [message('error', 'No.')], { qualification: `'8' = "bad"` });
    await newFilter(admin, schema, ['merge'], [setFields({ 'Assigned To': '"desk"' })]);
    const rows = [['a'], ['bad'], ['b']];
    expect(outcomes(await admin.entries.mergeMany(schema, [8], rows))).toEqual([
      ['created', id(1)],
      10001,
      ['created', id(2)],
    ]);
    await admin.entries.mergeMany(schema, [8], rows, { skipFilters: true });
    expect((await valuesIn(schema, [4])).map((values) => values['Assigned To'])).toEqual([
      'desk',
      'desk',
      null,
      null,
      null,
    ]);
  });

  it("holds a user to a single merge's permissions, and exports only what they may read", async () => {
    const fields = [text('Open', { permissions: change(0) }), text('Secret'), text('Shown', { permissions: view(0) })];
    const schema = await newSchema(admin, fields, { permissions: usableBy(0) });
    const user = await install.addUser('importer');
    const { number } = await user.entries.merge(schema, { Shown: 'x' }).catch((refusal) => refusal);

    const answers = await user.entries.mergeMany(
      schema,
      ['Open', 'Shown'],
      [
        ['a', undefined],
        ['b', 'x'],
        ['c', undefined],
      ],
    );
    expect(outcomes(answers)).toEqual([['created', id(1)], number, ['created', id(2)]]);
    await expect(user.entries.mergeMany(schema, ['Open'], [['a']], { mode: 'overwrite' })).rejects.toThrow(/overwrite/);
    await expect(admin.entries.mergeMany(schema, ['Nothing'], [['a']])).rejects.toThrow(/no field "Nothing"/);

    const env = { REDRESS_USER: 'importer', REDRESS_PASSWORD: 'password of importer' };
    const { stdout } = await redress(['data', 'export', '--schema', schema], { env });
    expect(stdout).toMatch(/"Open","Shown"\r\n.*"a",\r\n.*"c",\r\n$/);
    expect(stdout).not.toContain('Secret');
  });
});

describe('redress data', () => {
  it('logs rejected rows with line and cause, fails, and imports the log once it is fixed', async () => {
    const schema = await newSchema(admin, [field('Hours', 'integer', { type: { max: 10 } }), field('Day', 'date')]);
    const lines = [
      'Tickets',
      '',
      'short description;HOURS;Day',
      'a;1;13/04/2026',
      'b;many;03/04/2026',
      'c;99;',
      'd;4;',
    ];
    await writeFile(inFolder('tickets.csv'), lines.join('\r\n'));

    const first = await redress(['data', 'import', '--schema', schema, 'tickets.csv']);
    expect(first).toMatchObject({ code: 1, stdout: '4 rows: 2 created, 0 changed, 2 rejected.\n' });
    expect(first.stderr).toMatch(/Line 5: .*"many".*\nLine 6: .*"99".*\n.*"tickets.rejected.csv".*--date-order dmy/);

    const log = await readFile(inFolder('tickets.rejected.csv'), 'utf8');
    await writeFile(inFolder('tickets.rejected.csv'), log.replace(';"many"', ';2').replace(';"99"', ';3'));
    const again = await json(['data', 'import', '--schema', schema, 'tickets.rejected.csv', '--date-order', 'dmy']);
    expect(again).toMatchObject({ code: 0, rows: 2, created: 2, rejected: 0, messages: [] });
    expect((await valuesIn(schema, ['Hours', 'Day'])).map(Object.values)).toEqual([
      [1, '2026-04-13'],
      [4, null],
      [2, '2026-04-03'],
      [3, null],
    ]);
  });

  it('refuses a schema that stores nothing, unless its filters get the rows', async () => {
    const target = await newSchema(admin);
    await admin.schemas.create({ name: 'Intake', shape: { kind: 'displayOnly' }, fields: [text('Words')] });
    await writeFile(inFolder('intake.csv'), 'Words\nhello\n');
    const load = (...flags) => json(['data', 'import', '--schema', 'Intake', 'intake.csv', ...flags]);
    const refused = { code: 1, error: { text: expect.stringContaining('nothing would be kept') } };
    expect(await load()).toMatchObject(refused);

    await newFilter(admin, 'Intake', ['merge'], [push(target, { 8: '$Words$' })]);
    expect(await load('--skip-filters')).toMatchObject(refused);
    expect(await load()).toMatchObject({ code: 0, created: 1 });
    expect(await valuesIn(target, [8])).toEqual([{ 'Short Description': 'hello' }]);
  });

  it('writes no row of a file that is ambiguous, however late that shows', async () => {
    const schema = await newSchema(admin, [field('Day', 'date')]);
    const input = `Day\n${'2026-01-01\n'.repeat(9000)}03/04/2026\n`;
    expect(await json(['data', 'import', '--schema', schema, '-'], { input })).toMatchObject({
      code: 1,
      error: { number: 9141, text: expect.stringMatching(/line 9002: .*--date-order/) },
    });
    expect(await admin.entries.count(schema)).toBe(0);
  });

  describe('an export', () => {
    const kinds = ['diary', 'decimal', 'time', 'currency', 'attachment'];
    const fields = kinds.map((kind) => field(kind, kind));
    let source;
    beforeAll(async () => {
      source = await newSchema(admin, fields);
      const attachment = await admin.attachments.upload({ name: 'plan é.bin', content: Buffer.from([0, 255, 1]) });
      const values = {
        8: '=SUM(A1)\r\n "x" ',
        diary: 'one',
        decimal: '12345678901234567890.12',
        currency: '-10.24 EUR',
      };
      await admin.entries.create(source, { ...values, attachment, time: new Date('2026-10-25T00:30Z') });
      await admin.entries.set(source, id(1), { Status: 'Assigned', diary: "'two" });
      await admin.entries.create(source, { 8: '007' });
    });
    const comparable = async (schema) =>
      (await valuesIn(schema)).map((values) => ({ ...values, attachment: values.attachment?.name }));

    it.each(['csv', 'arx', 'xlsx', 'json'])('in %s imports again to the same entries', async (format) => {
      const copy = await newSchema(admin, fields);
      const path = `out-${format}.${format}`;
      expect(await json(['data', 'export', '--schema', source, '--out', path])).toMatchObject({
        code: 0,
        format,
        entries: 2,
      });
      const imported = await json(['data', 'import', '--schema', copy, path], { env: { TZ: 'Europe/Berlin' } });
      expect(imported).toMatchObject({ code: 0, created: 2, messages: [] });

      expect(await comparable(copy)).toEqual(await comparable(source));
      const { content } = await admin.attachments.download(copy, id(1), 'attachment');
      expect(await buffer(content)).toEqual(Buffer.from([0, 255, 1]));
    });

    it("leaves another export's attachments alone in a folder that they share", async () => {
      const [other, copy] = [await newSchema(admin, fields), await newSchema(admin, fields)];
      const attachment = await admin.attachments.upload({ name: 'plan é.bin', content: Buffer.from('other') });
      await admin.entries.create(other, { attachment });
      await redress(['data', 'export', '--schema', source, '--out', 'shared.csv']);
      await redress(['data', 'export', '--schema', other, '--out', 'shared.arx']);

      await redress(['data', 'import', '--schema', copy, 'shared.csv']);
      const { content } = await admin.attachments.download(copy, id(1), 'attachment');
      expect(await buffer(content)).toEqual(Buffer.from([0, 255, 1]));
    });

    it('keeps the name of an attachment that is too long for a disk', async () => {
      const [long, copy] = [await newSchema(admin, fields), await newSchema(admin, fields)];
      const name = `${'報告'.repeat(125)}.pdf`;
      await admin.entries.create(long, {
        attachment: await admin.attachments.upload({ name, content: Buffer.from('long') }),
      });
      expect(await redress(['data', 'export', '--schema', long, '--out', 'long.csv'])).toMatchObject({ code: 0 });

      await redress(['data', 'import', '--schema', copy, 'long.csv']);
      const file = await admin.attachments.download(copy, id(1), 'attachment');
      expect([file.name, String(await buffer(file.content))]).toEqual([name, 'long']);
    });

    it('fails, and keeps the earlier file, if the server cuts its lists short', async () => {
      await writeFile(inFolder('nightly.csv'), 'earlier');
      await admin.settings.set({ maxEntriesPerList: 1 });
      const result = await json(['data', 'export', '--schema', source, '--out', 'nightly.csv']).finally(() =>
        admin.settings.set({ maxEntriesPerList: 0 }),
      );
      expect(result).toMatchObject({ code: 1, error: { text: expect.stringContaining('maxEntriesPerList') } });
      expect(await readFile(inFolder('nightly.csv'), 'utf8')).toBe('earlier');
    });
  });

  it('takes attachments from the side folder, and from nowhere else', async () => {
    const schema = await newSchema(admin, [field('File', 'attachment')]);
    await mkdir(inFolder('files'));
    await writeFile(inFolder('files/good.txt'), 'good');
    await writeFile(inFolder('private.txt'), 'private');
    await symlink(inFolder('private.txt'), inFolder('files/link.txt'));
    const paths = ['good.txt', 'files\\good.txt', '../private.txt', 'private.txt', inFolder('private.txt'), 'link.txt'];
    await writeFile(inFolder('files.csv'), ['File', ...paths].join('\n'));

    const { created, rejections } = await json(['data', 'import', '--schema', schema, 'files.csv']);
    expect([created, rejections.map(({ line }) => line)]).toEqual([2, [4, 5, 6, 7]]);
  });
});

describe('redress arimport', () => {
  it('shows a saved mapping, and with -b imports the file that it names', async () => {
    const schema = await newSchema(admin);
    await mkdir(inFolder('arHome/arcmds'), { recursive: true });
    await writeFile(inFolder('feed.csv'), 'What,Where\nPrinter,Attic\n');
    const maps = [
      '--map',
      'Short Description=$What$ ($Where$)',
      '--map',
      'Assigned To=$USER$',
      '--map',
      'Status=Assigned',
    ];
    const saving = ['--save-mapping', 'arHome/arcmds/DB Mapping.arm'];
    const shown = await redress(['arimport', 'feed.csv', '--schema', schema, '-x', install.grpc, ...maps, ...saving]);
    expect(shown.stdout).toMatch(/Short Description +\$What\$ \(\$Where\$\)[^]*has 1 row .* Add -b/);
    expect(await admin.entries.count(schema)).toBe(0);

    const options = { cwd: install.dataDir, env: { ARRPC: '390600' } };
    const imported = await redress(['arimport', '-m', 'DB Mapping', '-b', '-x', install.grpc], options);
    expect(imported).toMatchObject({ code: 0, stderr: expect.stringContaining('ARRPC has no effect') });
    expect(await valuesIn(schema, [8, 4, 7])).toEqual([
      { 'Short Description': 'Printer (Attic)', 'Assigned To': 'admin', Status: 'Assigned' },
    ]);
  });
});
