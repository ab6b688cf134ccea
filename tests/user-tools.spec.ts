import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { builtFile, passwordOf, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  change,
  choices,
  field,
  groups,
  message,
  newFilter,
  newSchema,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { loadYaml } from './support/yaml.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  ({ admin } = install);
  await install.addUser('ann');
});
afterAll(() => install?.stop());

const open = { permissions: change(groups.public) };
const fields = [
  ...[1, 3, 7].map((id) => ({ id, permissions: view(groups.public) })),
  { id: 8, name: 'Summary', ...open },
  field('Level', 'selection', { type: choices('Low', 'High'), ...open }),
  field('Hours', 'integer', open),
  field('Log', 'diary', open),
  text('Verdict', { permissions: view(groups.public), createMode: 'protected' }),
  text('Secret'),
];

async function tickets(...rows) {
  const schema = await newSchema(admin, fields, { permissions: usableBy(groups.public) });
  const ids = [];
  for (const values of rows) ids.push((await admin.entries.create(schema, values)).id);
  return { schema, ids };
}

const save = (name, content) => admin.savedItems.save({ kind: 'macro', name, content });
const column = async (schema, name) =>
  (await admin.entries.list(schema, { fields: [name] })).entries.map(({ values }) => values[name]);

describe('aruser -e', () => {
  it('runs a saved macro with values that stay values, and prints its list and report', async () => {
    const hostile = '" OR 1 = 1 OR "\x1b[2J';
    const { schema } = await tickets({ Summary: hostile, Level: 'Low', Hours: 2 }, { Summary: 'Other', Level: 'Low' });
    const macro = `parameter which one\nparameter level\n default: High
      query ${schema}\n where: 'Summary' = $which one$ AND 'Level' = "Low"
      modify-all\n set Level = $level$\n set Log = Raised by $USER$
      report\n columns: Summary\n group: Level\n statistics: count, sum:Hours
      submit ${schema}\n set Summary = Raised $LASTCOUNT$
      modify ${schema}\n entry: $LASTID$\n set Hours = 5
      query ${schema}\n columns: Summary, Hours\n sort: -Hours`;
    await save('Raise', macro);

    const run = await install.cli(['aruser', '-eRaise', '-p', 'which one', '=', hostile, '-q'], {
      env: { LPDEST: 'lp0' },
    });
    expect(run).toMatchObject({ code: 0, stderr: expect.stringMatching(/-q has no effect.*LPDEST has no effect/s) });
    expect(run.stdout).toMatch(/Modified 1 entry.*Level: High.*Sum of Hours.*High +1 +2\n.*Raised 1 +5\n/s);
    expect(run.stdout).not.toContain('\x1b');
    expect(await column(schema, 'Level')).toEqual(['High', 'Low', null]);

    const { steps } = JSON.parse(
      (await install.cli(['arascii', '-e', 'Raise', '-p', 'which one=Other', '--json'])).stdout,
    );
    expect(steps.map(({ kind }) => kind)).toEqual(['query', 'modifyAll', 'report', 'submit', 'modify', 'query']);
    expect(steps[2].total.groups).toMatchObject([{ label: 'High', entries: [{ values: { Summary: 'Other' } }] }]);
    expect(steps[5].entries).toHaveLength(4);
  });

  it('writes nothing if a later step cannot work, and else says what it had done', async () => {
    const { schema, ids } = await tickets({ Summary: 'a' }, { Summary: 'b' });
    await newFilter(admin, schema, ['set'], [message('error', 'Not that one.')], { qualification: `'Summary' = "b"` });
    await save(
      'Half',
      `parameter n\nsubmit ${schema}\n set Summary = c\nquery ${schema}\nmodify-all\n set Hours = $n$`,
    );

    const [missing, unfit] = await Promise.all(
      [[], ['-p', 'n=many']].map((it) => install.cli(['aruser', '-e', 'Half', ...it])),
    );
    expect(missing).toMatchObject({ code: 1, stderr: expect.stringContaining('needs a value for "n"') });
    expect(unfit).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/step 3.*"many".*Nothing had been changed/s),
    });
    expect(await column(schema, 'Summary')).toEqual(['a', 'b']);

    const half = await install.cli(['aruser', '-e', 'Half', '-p', 'n=3', '--json']);
    const { error, steps, messages } = JSON.parse(half.stdout);
    expect([half.code, error.number]).toEqual([1, 10001]);
    expect(error.text).toMatch(new RegExp(`step 3.*${ids[1]}.*Not that one`));
    expect(messages.at(-1).text).toMatch(/Step 1: Submitted entry.*Step 3: Modified 1 of 3 entries/);
    expect(steps.at(-1)).toMatchObject({ kind: 'modifyAll', entryIds: [ids[0]] });
  });

  it("finds files on ARPATH and with -d, Remedy's own too", async () => {
    const { schema } = await tickets({ Summary: 'Café' }, { Summary: 'Tea' });
    const folder = join(install.folder, 'macros');
    await mkdir(folder);
    await writeFile(
      join(folder, 'myxquery.arq'),
      `My query\r\nSet-schema: ${schema}\x01fred\r\nQuery: \x018=café\r\nend\r\n`,
      'latin1',
    );
    await writeFile(join(folder, 'broken.macro'), `query ${schema}\nnonsense`);

    const [found, broken, absent] = await Promise.all([
      install.cli(['aruser', '-e', 'My query'], { env: { ARPATH: folder } }),
      install.cli(['aruser', '-d', folder, '-e', 'broken']),
      install.cli(['aruser', '-e', 'My query']),
    ]);
    expect(found).toMatchObject({ code: 0, stdout: expect.stringContaining('Café') });
    expect(found.stdout).not.toContain('Tea');
    expect(broken).toMatchObject({ code: 1, stderr: expect.stringMatching(/broken\.macro: .* line 2\./) });
    expect(absent).toMatchObject({ code: 1, stderr: expect.stringContaining('There is no macro "My query"') });
  });
});

describe('aruser and aradmin', () => {
  it('hand the matching page to the browser, without a login', async () => {
    const [browser, log] = ['browser.cjs', 'opened'].map((name) => join(install.folder, name));
    await writeFile(browser, `require('fs').appendFileSync(${JSON.stringify(log)}, process.argv[2] + '\\n')`);
    const env = { BROWSER: `${process.execPath} ${browser} %s`, REDRESS_USER: undefined, REDRESS_PASSWORD: undefined };
    const pages = [
      ['/admin/escalations', 'aradmin', '-t'],
      ['/schemas/A%2FB/new', 'aruser', '-s', '--schema', 'A/B'],
      ['/macros/Raise?run=1&p.n=%24%28x%29+%26', 'aruser', '-i', 'Raise', '-p', 'n=$(x) &'],
    ];
    const urls = pages.map(([path]) => install.http + path);
    const runs = await Promise.all(pages.map(([, ...args]) => install.cli(args, { env })));
    expect(runs.map(({ stdout }) => stdout.trim())).toEqual(urls);
    await expect.poll(async () => (await readFile(log, 'utf8')).trim().split('\n').sort()).toEqual(urls.toSorted());
  });

  it("take the gateway's public URL, and say if no browser starts", async () => {
    const gateway = await install.startService('gateway', {
      ...install.servers,
      REDRESS_PUBLIC_URL: 'https://desk.example/',
    });
    const { stdout } = await install.cli(['aradmin', '-x', gateway.address, '--json'], {
      env: { BROWSER: join(install.folder, 'none') },
    });
    expect(JSON.parse(stdout)).toMatchObject({ urls: ['https://desk.example/admin/schemas'], opened: false });
  });
});

describe('arascii', () => {
  const ann = { REDRESS_USER: 'ann', REDRESS_PASSWORD: passwordOf('ann') };
  const script = (schema, ...lines) =>
    install.cli(['arascii', '--schema', schema], { env: ann, input: `${lines.join('\n')}\n` });

  it('submits, queries, pages, views and modifies from a pipe, with links and permissions', async () => {
    const { schema } = await tickets(
      ...Array.from({ length: 21 }, (_, at) => ({ Summary: `Old ${at}\x1b[2J`, Secret: 'hush' })),
    );
    const link = { schemas: [schema], groups: [groups.public] };
    await admin.activeLinks.create({
      ...link,
      name: 'Estimate',
      executeOn: ['menuChoice'],
      focusField: 'Level',
      actions: [setFields({ Hours: '8' })],
    });
    const macro = {
      kind: 'macro',
      name: 'Copy',
      text: `parameter of\nsubmit ${schema}\n set Summary = Copy of $of$`,
      parameters: [{ name: 'of', value: '$Summary$' }],
    };
    await admin.activeLinks.create({
      ...link,
      name: 'Copy',
      executeOn: ['button'],
      displays: [{ viewId: 0, label: 'Copy', properties: [] }],
      actions: [macro],
    });

    const run = await script(
      schema,
      ...['submit', '.', 'Summary=Printer', 'Level', '2', 'Log', 'First\\', 'line two', 'save'],
      ...['query', 'next', 'view 21'],
      ...['example', 'Summary=print', 'save', 'modify 1', 'Copy', 'Log=Second', 'save', 'view 1'],
    );
    expect(run).toMatchObject({ code: 0, stderr: '' });
    expect(run.stdout).toMatch(/1 to 20 of 22.*21 to 22 of 22.*1 to 1 of 1.*ann\n +First\n +line two\n.*Second/s);
    for (const unseen of ['\x1b', 'hush', 'Secret']) expect(run.stdout).not.toContain(unseen);
    const { entries } = await admin.entries.list(schema, { where: `'Summary' LIKE "%Printer"`, fields: 'all' });
    expect(entries.map(({ values }) => values)).toMatchObject([
      { Level: 'High', Hours: 8 },
      { Summary: 'Copy of Printer' },
    ]);

    const refused = await script(schema, 'query', 'modify 1', 'Hours=1', 'Verdict=mine', 'save');
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/cannot change "Verdict".*line 4/s) });
    expect((await column(schema, 'Hours'))[0]).toBeNull();
  });

  it('takes answers from a dialog and a pick list, and attaches a file', async () => {
    const usable = { permissions: usableBy(groups.public) };
    const { schema: source } = await tickets({ Summary: 'Short', Hours: 1 }, { Summary: 'Long', Hours: 9 });
    const hint = text('Hint', { option: 'displayOnly', createMode: 'protected', permissions: view(groups.public) });
    const schema = await newSchema(admin, [...fields, field('File', 'attachment', open), hint], usable);
    await loadYaml(admin, [
      JSON.stringify({
        ...{ activeLink: 'Ask', schemas: schema, groups: ['Public'], executeOn: ['button'] },
        then: [
          { openWindow: source, inputs: { Summary: '$Summary$' }, outputs: { Level: '$Level$' } },
          { setFields: { Hint: 'Only shown', Hours: `LOOKUP("${source}", 'Hours', 'Hours' > 0, IF MANY PICK)` } },
        ],
      }),
    ]);
    const path = join(install.folder, 'note.txt');
    await writeFile(path, 'four');

    const run = await script(
      schema,
      'submit',
      '.',
      'Summary=Fan',
      'Ask',
      'Level=High',
      'save',
      '2',
      `File=${path}`,
      'save',
    );
    expect(run).toMatchObject({ code: 0, stderr: '' });
    const { entries } = await admin.entries.list(schema, { fields: ['Level', 'Hours', 'File'] });
    expect(entries).toMatchObject([{ values: { Level: 'High', Hours: 9, File: { name: 'note.txt', bytes: 4 } } }]);
  });

  it("shows both sides of a conflict, and keeps the other's changes", async () => {
    const { schema, ids } = await tickets({ Summary: 'Before' });
    const env = { ...ann, HOME: install.folder, REDRESS_SERVER: install.grpc };
    const child = spawn(process.execPath, [builtFile('cli.js'), 'arascii', '--schema', schema], { env });
    let shown = '';
    child.stdout.on('data', (chunk) => (shown += chunk));
    child.stdin.write(`modify ${ids[0]}\nSummary=Mine\n`);
    await expect.poll(() => shown, { timeout: 20_000 }).toContain('Before');

    await admin.entries.set(schema, ids[0], { Summary: 'Theirs', Hours: 4 });
    child.stdin.end('save\n1\n');
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(shown).toMatch(/Summary +Theirs +Mine\nHours +4 +\(not changed\)/);
    expect((await admin.entries.get(schema, ids[0])).values).toMatchObject({ Summary: 'Mine', Hours: 4 });
  });
});
