import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connect } from '@redress/client';
import { builtFile, hasRemedyExports, passwordOf, remedyExport, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { message, newFilter, push, setFields, usableBy } from './support/definitions.js';

let install;
beforeAll(async () => {
  install = await startInstall({ env: { REDRESS_PROGRAM_DIRS: dirname(process.execPath) } });
});
afterAll(() => install?.stop());

const plain = { TZ: 'UTC', LC_ALL: 'C' };
const redress = (args, options = {}) => install.cli(args, { ...options, env: { ...plain, ...options.env } });
async function json(args, options) {
  const { code, stdout, stderr } = await redress([...args, '--json'], options);
  expect(stderr).toBe('');
  return { code, ...JSON.parse(stdout) };
}

let schemas = 0;
async function newSchema(fields = []) {
  const name = `Help Desk ${++schemas}`;
  await install.admin.schemas.create({ name, fields: [{ id: 8, option: 'optional' }, ...fields] });
  return name;
}
const field = (name, kind) => ({ name, type: { kind } });
const valuesOf = async (schema, id) => (await install.admin.entries.get(schema, id.trim())).values;

describe('redress entry', () => {
  it('creates, shows, changes and deletes an entry', async () => {
    const schema = await newSchema([field('Hours', 'integer')]);
    const actions = [{ kind: 'message', type: 'note', number: 10_000, text: 'Thank you.' }];
    await install.admin.filters.create({ name: 'Thank', schemas: [schema], operations: ['create'], actions });
    const id = '000000000000001';

    expect(await redress(['entry', 'create', schema, 'Short Description=a=b', 'Hours=3', '7=Assigned'])).toEqual({
      code: 0,
      stdout: `${id}\n`,
      stderr: 'Note 10000: Thank you.\n',
    });
    expect((await redress(['entry', 'get', schema, id, '--fields', 'Status, 8', '--fields', 'Hours'])).stdout).toBe(
      'Status             Assigned\nShort Description  a=b\nHours              3\n',
    );

    const change = ['entry', 'set', schema, id, 'Hours=', '--if-version', '1'];
    expect(await json(change)).toEqual({ code: 0, id, version: 2, messages: [] });
    expect(await json(change)).toMatchObject({ code: 1, error: { number: 309 } });
    expect(await json(['entry', 'get', schema, id])).toMatchObject({ values: { Hours: null, Status: 'Assigned' } });
    expect((await redress(['entry', 'history', schema, id])).stdout).toMatch(/^2 .* admin +set +Hours +3$/m);

    expect((await redress(['entry', 'delete', schema, id])).code).toBe(0);
    expect(await install.admin.entries.count(schema)).toBe(0);
  });

  it('shows every fault with its number, and fails', async () => {
    const { code, stdout, stderr } = await redress(['entry', 'create', await newSchema(), 'Status=Lost', 'Colour=red']);
    expect([code, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^Error 306: .*"Lost"/m);
    expect(stderr).toMatch(/^Error 314: .*"Colour"/m);
  });

  it.each([
    [['create', 'Group', 'Status'], 9001, 'NAME=VALUE'],
    [['create', 'Group', '8=a', '8=b'], 308, 'twice'],
    [['list', 'Group', '--limit', 'many'], 9001, 'whole number'],
    [['list', 'Group', '--where', "'7' = = 1"], 9002, 'column'],
    [['list', 'Nowhere'], 303, 'Nowhere'],
    [['get'], 9001, 'schema'],
  ])('reports a failure of %j as JSON', async (args, number, words) => {
    const error = { number, text: expect.stringContaining(words) };
    expect(await json(['entry', ...args])).toMatchObject({ code: 1, error, messages: [error] });
  });

  it("reads and writes dates in the caller's zone and language, or as ARDATE says", async () => {
    const schema = await newSchema([field('When', 'time')]);
    const env = { TZ: 'Europe/Berlin', LC_ALL: 'de_DE.UTF-8' };
    const { stdout: id } = await redress(['entry', 'create', schema, 'When=03.04.2026 12:00'], { env });
    expect((await valuesOf(schema, id)).When).toEqual(new Date('2026-04-03T10:00:00Z'));

    const get = ['entry', 'get', schema, id.trim(), '--fields', 'When'];
    expect((await redress(get, { env })).stdout).toBe('When  03.04.2026 12:00:00\n');
    expect((await redress(get, { env: { TZ: 'Asia/Tokyo', ARDATE: '%Y/%m/%d %H:%M' } })).stdout).toContain(
      '2026/04/03 19:00',
    );
  });

  it("keeps users' text from driving the terminal", async () => {
    const schema = await newSchema();
    const hostile = 'a\u001b[2J\u009b\r\u202eb';
    const { id } = await install.admin.entries.create(schema, { 8: hostile });

    for (const args of [
      ['get', schema, id],
      ['list', schema, '--fields', '8'],
      ['history', schema, id],
    ]) {
      expect((await redress(['entry', ...args])).stdout).toContain('a\\u001b[2J\\u009b\\r\\u202eb');
    }
    const { stdout } = await redress(['entry', 'get', schema, id, '--json']);
    expect(stdout).toMatch(/^[ -~]+\n$/);
    expect(JSON.parse(stdout).values['Short Description']).toBe(hostile);
  });
});

describe('--trace and --dry-run', () => {
  const id = '000000000000001';
  const timeless = (printed) => printed.replace(/ {2}\([\d.]+ ms\)$/gm, '');
  const filter = (name, schema, operations, actions, rest) =>
    newFilter(install.admin, schema, operations, actions, { name, ...rest });

  it('print what each filter saw and did, as a tree, and the history names the filter', async () => {
    const [schema, log] = [await newSchema([field('Hours', 'integer')]), await newSchema()];
    await install.admin.entries.create(schema, { Hours: 1 });
    await filter('Assign', schema, ['set'], [setFields({ 'Assigned To': '"bob"' }), push(log, { 8: '"Long"' })], {
      qualification: `'Hours' > 'DB.Hours'`,
    });
    await filter('Close', schema, ['set'], [setFields({ Status: '"Closed"' })], {
      qualification: `'Short Description' = "Done"`,
      elseActions: [message('note', 'Still open.')],
    });

    const { stdout } = await redress(['entry', 'set', schema, id, 'Hours=9', '--trace']);
    const stamps = /^.*(Date|Modified By|Submitter|Status|Status History|Request ID): .*\n/gm;
    expect(timeless(stdout).replace(stamps, '')).toBe(`set "${schema}" ${id}
├─ filter "Assign": matched
│  │ if 'Hours' > 'DB.Hours'
│  │ saw 'Hours' = "9"
│  │ saw 'DB.Hours' = "1"
│  ├─ set fields
│  │    Assigned To: null → "bob"
│  └─ push fields to "${log}": after the write
├─ filter "Close": did not match
│  │ if 'Short Description' = "Done"
│  │ saw 'Short Description' = null
│  └─ else message: note 10001: Still open.
├─ write "${schema}": ${id}, version 2
│    Hours: "1" → "9"
│    Assigned To: null → "bob"
└─ push fields to "${log}", for "Assign"
   └─ create "${log}"
      └─ write "${log}": ${id}, version 1
           Short Description: null → "Long"

Entry ${id} is at version 2.
`);
    const history = await redress(['entry', 'history', schema, id, '--fields', 'Assigned To']);
    expect(history.stdout).toMatch(/After +Set by\n.* Assigned To +bob +filter Assign\n$/s);
  });

  it('print the trace of a refusal, with its cause once, and keep text from driving the terminal', async () => {
    const schema = await newSchema();
    await filter('Refuse', schema, ['create'], [message('error', 'Not $8$.')]);
    const create = ['entry', 'create', schema, '8=a\u001b[2J'];

    const { code, stdout, stderr } = await redress([...create, '--dry-run']);
    expect([code, stderr]).toEqual([1, 'Error 10001: Not a\\u001b[2J.\n']);
    expect(timeless(stdout)).toMatch(/^create ".*": refused\n└─ filter "Refuse": matched\n/);
    expect(stdout.match(/failed: .*/g)).toEqual(['failed: Not a\\u001b[2J.']);
    expect(await json([...create, '--trace'])).toMatchObject({
      code: 1,
      error: { number: 10_001 },
      trace: { steps: [{ name: 'Refuse', matched: true }] },
    });
  });

  it('show the entry that a dry run would leave, and store nothing', async () => {
    const schema = await newSchema();
    await install.admin.entries.create(schema, { 8: 'kept' });
    await filter('Shout', schema, ['create', 'set'], [setFields({ 8: 'UPPER($8$)' })]);

    const { stdout } = await redress(['entry', 'create', schema, '8=toner', '--dry-run']);
    expect(stdout).toMatch(/^This was a dry run: nothing was stored.*\n(.*\n)*Short Description +TONER$/m);
    expect(await json(['entry', 'set', schema, id, '8=ink', '--dry-run'])).toMatchObject({
      dryRun: true,
      values: { 'Short Description': 'INK' },
      trace: { kind: 'operation' },
    });
    expect((await redress(['entry', 'delete', schema, id, '--dry-run'])).stdout).toContain('would be deleted');
    const { entries } = await install.admin.entries.list(schema, { fields: [8] });
    expect(entries).toMatchObject([{ version: 1, values: { 'Short Description': 'kept' } }]);
  });

  it('give other users a dry run, but no trace', async () => {
    const schema = await newSchema();
    await install.admin.schemas.set(schema, { permissions: usableBy(0) });
    await (await install.addUser('eve')).logout();
    const create = ['entry', 'create', schema, '--user', 'eve', '--password', passwordOf('eve')];
    expect((await redress([...create, '--dry-run'])).stdout).toMatch(/^This was a dry run/);
    expect((await json([...create, '--trace'])).error.text).toContain('trace');
    expect(await install.admin.entries.count(schema)).toBe(0);
  });

  it('trace reads and services', async () => {
    const schema = await newSchema();
    await install.admin.entries.create(schema, { 8: 'a' });
    await filter('Mark', schema, ['get', 'service'], [setFields({ 8: '$8$ + "!"' })]);
    for (const args of [
      ['get', schema, id],
      ['list', schema, '--run-filters'],
      ['service', schema, '--entry', id],
    ]) {
      const { stdout } = await redress(['entry', ...args, '--fields', '8', '--trace']);
      expect(stdout).toMatch(/Short Description: "a" → "a!"\n\n.* a!\n$/s);
    }
  });
});

describe('redress list, show and extension', () => {
  it('show workflow in words, with the names of fields', async () => {
    const [schema, log] = [await newSchema([field('Hours', 'integer')]), await newSchema()];
    await install.admin.escalations.create({
      name: 'Chase',
      schemas: [schema],
      enabled: false,
      schedule: { kind: 'calendar', weekdays: ['monday'], hours: [2, 12], minute: 30 },
      qualification: `'Status' = "New"`,
      actions: [
        setFields({ Hours: '$Hours$ + 1' }),
        push(log, { 8: '$Submitter$' }, { qualification: `'Submitter' = $Assigned To$` }),
        { kind: 'notify', recipients: '$Assigned To$', text: 'Spent:\n$Hours$' },
      ],
    });

    expect((await redress(['list', 'escalations', '--schema', schema])).stdout).toMatch(
      /^Name .*\nChase +Help Desk \d+ +no +02:30, 12:30 on monday\n$/,
    );
    expect(await json(['list', 'escalations', '--schema', log])).toEqual({ code: 0, escalations: [], messages: [] });
    const { stdout } = await redress(['show', 'escalation', 'Chase']);
    expect(stdout.slice(stdout.indexOf('If '))).toBe(`If        'Status' = "New"
Actions   1. set fields
               Hours = $Hours$ + 1
          2. push fields to "${log}"
               where: 'Submitter' = $Assigned To$
               no match: create
               matches: first
               Short Description = $Submitter$
          3. notify
               to: $Assigned To$
               by: default
               text: Spent:
                     $Hours$
`);
  });

  it('show calendars and menus', async () => {
    const holidays = [{ name: 'Christmas', first: '2026-12-25', yearly: true }];
    await install.admin.calendars.create({ name: 'Desk', hours: [{ from: '09:00', to: '24:00' }], holidays });
    expect((await redress(['show', 'calendar', 'Desk'])).stdout).toMatch(
      /^Hours +09:00 to 24:00 every day\nHolidays +2026-12-25, yearly +Christmas$/m,
    );
    const items = [{ kind: 'submenu', label: 'Warm', items: [{ kind: 'value', label: 'Red', value: 'r' }] }];
    await install.admin.menus.create({ name: 'Colours', source: { kind: 'list', items } });
    expect((await redress(['show', 'menu', 'Colours'])).stdout).toMatch(/^Items {5}Warm\n {12}Red = r$/m);
  });

  it.each([
    [['list', 'forms'], 9001, 'filters, escalations, active-links'],
    [['list', 'menus', '--schema', 'User'], 9001, 'belong to no schema'],
    [['show', 'active-link', 'Gone'], 346, '"Gone"'],
  ])('refuse %j', async (args, number, words) => {
    expect(await json(args)).toMatchObject({ code: 1, error: { number, text: expect.stringContaining(words) } });
  });

  it("run an extension, and print its command's output", async () => {
    await install.admin.adminExtensions.create({ name: 'Sum', command: `"${process.execPath}" -p 40+2` });
    expect(await redress(['extension', 'run', 'Sum'])).toEqual({ code: 0, stdout: '42\n', stderr: '' });
  });
});

describe('values from a file', () => {
  const content =
    '{\r\n"Cost": 12345678901234567.89, "8": "Größe", "Assigned To": {"keyword": "USER"}, "7": "New"\r\n}';

  it.each([
    ['UTF-8', Buffer.from(content)],
    ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${content}`)],
    ['UTF-16', Buffer.from(`\uFEFF${content}`, 'utf16le')],
    ['a "values" key', Buffer.from(`{"id": "1", "values": ${content}}`)],
  ])('are read from %s, and give way to arguments', async (_, input) => {
    const schema = await newSchema([field('Cost', 'decimal')]);
    const { stdout } = await redress(['entry', 'create', schema, '--values', '-', '7=Fixed'], { input });
    expect(await valuesOf(schema, stdout)).toMatchObject({
      ...{ Cost: '12345678901234567.89', 'Short Description': 'Größe' },
      ...{ 'Assigned To': 'admin', Status: 'Fixed' },
    });
  });

  it.each([
    [Buffer.from(content, 'latin1'), 'Line 2 of "values.json" is not valid UTF-8'],
    ['{\n"8": "a"\n"7": 1}', 'Line 3 of "values.json" is not valid JSON: comma expected'],
    ['{"8": "a",\n"8": "b"}', 'Line 2 of "values.json" gives "8" a second time'],
    ['[]', 'must hold one JSON object'],
    ['{"8": "\\ud800"}', 'field "8" of schema "Group" holds half of a surrogate pair'],
  ])('are refused with the cause: %s', async (bytes, words) => {
    await writeFile(join(install.folder, 'values.json'), bytes);
    const { code, stderr } = await redress(['entry', 'create', 'Group', '--values', 'values.json'], {
      cwd: install.folder,
    });
    expect([code, stderr]).toEqual([1, expect.stringContaining(words)]);
  });
});

describe('redress entry list', () => {
  const total = 2100;
  let schema;
  beforeAll(async () => {
    schema = await newSchema([field('N', 'integer'), field('Notes', 'character')]);
    for (let from = 0; from < total; from += 30) {
      const numbers = Array.from({ length: 30 }, (_, n) => from + n);
      const entryOf = (N) => ({ N, 8: N === 2 ? '日本語' : 'abc', Notes: 'x'.repeat(300) });
      await Promise.all(numbers.map((N) => install.admin.entries.create(schema, entryOf(N))));
    }
  });

  it('filters, sorts, limits and counts, in a table that lines up', async () => {
    const args = ['--where', "'N' < 4", '--fields', '8,N', '--sort', '-N', '--limit', '2', '--count'];
    const { stdout } = await redress(['entry', 'list', schema, ...args]);
    expect(stdout.split('\n').map((line) => line.replace(/^\d{15}/, 'id'))).toEqual([
      'Id               Short Description  N',
      'id  abc                3',
      'id  日本語             2',
      '2 of 4 entries',
      '',
    ]);
    expect((await redress(['entry', 'list', schema, '--limit', '0'])).stdout).toBe(`${total}\n`);
  });

  it('prints all matches, as one table or one JSON object', async () => {
    const { stdout } = await redress(['entry', 'list', schema]);
    expect(stdout.trimEnd().split('\n')).toHaveLength(total + 1);

    const { entries, ...rest } = await json(['entry', 'list', schema, '--fields', 'N', '--sort', 'N', '--count']);
    expect(entries.map(({ values }) => values.N)).toEqual([...Array(total).keys()]);
    expect(rest).toEqual({ code: 0, total, messages: [] });
    expect(await json(['entry', 'list', schema, '--where', "'N' < 0"])).toEqual({ code: 0, entries: [], messages: [] });
  });

  it('stops quietly when its reader has gone', async () => {
    const env = { HOME: install.folder, REDRESS_USER: 'admin', REDRESS_PASSWORD: install.adminPassword };
    const args = ['entry', 'list', schema, '--all-fields', '--server', install.grpc];
    const child = spawn(process.execPath, [builtFile('cli.js'), ...args], { env });
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
    expect([code, stderr]).toEqual([0, '']);
  });
});

describe('redress login', () => {
  async function loggedIn(user) {
    await (await install.addUser(user)).logout();
    const XDG_CONFIG_HOME = await mkdtemp(join(install.folder, 'config-'));
    const env = { XDG_CONFIG_HOME, REDRESS_SERVER: undefined, REDRESS_USER: undefined, REDRESS_PASSWORD: undefined };
    const args = ['login', user, '--server', install.grpc];
    const answer = await json(args, { env: { ...env, REDRESS_PASSWORD: passwordOf(user) } });
    const file = join(XDG_CONFIG_HOME, 'redress', 'logins.json');
    return { env, file, answer, token: JSON.parse(await readFile(file, 'utf8')).logins[0].token };
  }
  async function withToken(token, call) {
    const client = connect({ server: install.grpc, token });
    return call(client).finally(() => client.close());
  }

  it('saves a token that only its owner can read, and that logout ends', async () => {
    const { env, file, answer, token } = await loggedIn('ada');
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    expect(await readFile(file, 'utf8')).not.toContain(passwordOf('ada'));
    expect(JSON.stringify(answer)).not.toContain(token);
    expect(await json(['whoami'], { env })).toMatchObject({ server: install.grpc, user: { login: 'ada' } });

    expect((await redress(['logout'], { env })).code).toBe(0);
    await expect(stat(file)).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(withToken(token, (client) => client.verify())).rejects.toMatchObject({ number: 623 });
  });

  it('uses the token for no other address, and for no other user', async () => {
    const { env } = await loggedIn('bob');
    // This server would take the token.
    const { address } = await install.startService('entry-server');
    for (const args of [
      ['--server', address],
      ['--user', 'admin'],
    ]) {
      const { error } = await json(['whoami', ...args], { env });
      expect(error).toMatchObject({ number: 623, text: expect.stringContaining('is needed') });
    }
  });

  it('says what to do when the saved login has ended', async () => {
    const { env, token } = await loggedIn('cy');
    await withToken(token, (client) => client.logout());
    expect((await redress(['schema', 'list'], { env })).stderr).toContain('Run "redress login" again.');
    expect((await redress(['logout'], { env })).code).toBe(0);
  });

  it('is not needed with a name and a password, which leave no session behind', async () => {
    await (await install.addUser('di')).logout();
    const as = ['--user', 'di', '--password', passwordOf('di')];
    expect((await redress(['whoami', ...as])).stdout).toMatch(/^User +di$/m);
    expect((await redress(['entry', 'list', 'Nowhere', ...as])).code).toBe(1);
    expect((await install.admin.users.list({ scope: 'current' })).map(({ login }) => login)).not.toContain('di');
  });
});

describe('redress import', () => {
  const filter = (order) =>
    `begin filter\n   name           : Rule\n   schema-name    : Group\n   filter-op      : 8\n   filter-order   : ${order}\n   export-version : 12\nend\n`;
  const results = async (order, ...flags) => {
    const { objects, error } = await json(['import', '-', ...flags], { input: filter(order) });
    return error ? 'refused' : objects.map(({ result }) => result).join();
  };

  it('tries, imports and overwrites', async () => {
    expect(await results(1, '--dry-run')).toBe('created');
    expect((await redress(['import', '-'], { input: filter(1) })).stdout).toMatch(
      /^created +filter +Rule.*\n1 created\.$/m,
    );
    expect(await results(2)).toBe('refused');
    expect(await results(2, '--overwrite')).toBe('changed');
  });

  it('imports nothing if one of its files is missing', async () => {
    const input = filter(1).replace('Rule', 'Other');
    const { code, stderr } = await redress(['import', '-', 'missing.def'], { input });
    expect([code, stderr]).toEqual([1, 'Error 9001: "missing.def" cannot be read: no such file or directory.\n']);
    await expect(install.admin.filters.get('Other')).rejects.toMatchObject({ number: 323 });
  });

  it.skipIf(!hasRemedyExports)("loads a real server's export, whose filter then runs", async () => {
    expect((await redress(['import', remedyExport('aptest45.def')])).code).toBe(0);
    const create = (status) =>
      json(['entry', 'create', 'ARSperl Test', 'Submitter=bob', '8=Hello', `Status=${status}`]);

    const assigned = await create('Assigned');
    expect(assigned).toMatchObject({
      id: expect.stringMatching(/^.{15}$/),
      messages: [{ type: 'note', number: 10_000 }],
    });
    expect((await create('New')).messages).toEqual([]);
    const { entries } = await json(['entry', 'list', 'ARSperl Test', '--where', `'Status' = "Assigned"`]);
    expect(entries.map(({ id }) => id)).toEqual([assigned.id]);
  });
});

describe('redress schema and redress settings', () => {
  it('show schemas and their fields', async () => {
    expect((await redress(['schema', 'list'])).stdout).toMatch(/^User +admin /m);
    const { stdout } = await redress(['schema', 'show', 'Group']);
    expect(stdout).toMatch(/^Indexes +Group Name \(unique\)$/m);
    expect(stdout).toMatch(/^107 +Group Type +selection +required +Change +None, View, Change$/m);
  });

  it('change and print settings', async () => {
    expect((await json(['settings', 'set', 'server-name=desk', 'allowGuests=yes'])).settings).toEqual({
      serverName: 'desk',
      allowGuests: true,
    });
    expect((await redress(['settings', 'get', 'serverName'])).stdout).toBe('desk\n');
    expect((await redress(['whoami', '--user', 'visitor', '--password', ''])).stderr).toMatch(/^Warning 59: /);
    expect((await json(['settings', 'set', 'allowGuests=perhaps'])).error.text).toContain('true or false');
    expect((await json(['settings', 'get', 'colour'])).error.text).toContain('serverName');
  });
});
