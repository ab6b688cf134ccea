import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { sql } from './support/database.js';
import {
  field,
  message,
  newFilter,
  newSchema,
  notify,
  push,
  run,
  service,
  setFields,
  text,
  usableBy,
  view,
} from './support/definitions.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

let install, admin;
beforeAll(async () => {
  install = await startInstall();
  admin = install.admin;
});
afterAll(() => install?.stop());

const fields = [text('A'), text('B'), field('N', 'integer', { type: { max: 100_000 } }), field('Due', 'time')];
const create = async (schema, values = {}) => (await admin.entries.create(schema, values, { returning: 'all' })).values;
const column = async (schema, name) =>
  (await admin.entries.list(schema, { fields: [name] })).entries.map(({ values }) => values[name]);
const append = (letter) => setFields({ A: `$A$ + "${letter}"` });
const count = setFields({ N: '$N$ + 1' });
const member = ({ name }) => ({ kind: 'member', name });
const notesOf = async (client) => {
  await install.queuesDrained();
  return (await client.notifications.list()).map((it) => it.text);
};

describe('goto', () => {
  it('skips ahead, and loops back', async () => {
    const schema = await newSchema(admin, fields);
    const at = (order, actions, qualification) =>
      newFilter(admin, schema, ['create'], actions, { order, qualification });
    await at(10, [append('a'), { kind: 'goto', order: '25' }, append('never')]);
    await at(20, [append('skipped')]);
    await at(30, [append('b'), count]);
    await at(40, [{ kind: 'goto', order: '$N$ * 0 + 30' }], `'N' < 3`);
    await at(50, [append('c')]);
    expect((await create(schema)).A).toBe('abbbc');
  });

  it('that never ends is stopped, and no error handler hides that', async () => {
    const schema = await newSchema(admin, fields);
    const handler = await newFilter(admin, schema, [], [append('handled')]);
    await newFilter(admin, schema, ['create'], [{ kind: 'goto', order: '0' }], {
      name: 'Spinner',
      errorHandler: handler.name,
    });
    expect(await refusalOf(admin.entries.create(schema, {}))).toMatchObject({
      number: 298,
      message: expect.stringContaining('"Spinner"'),
    });
  });
});

describe('guides', () => {
  it('run their members in their own order, loop by labels, and can be left', async () => {
    const schema = await newSchema(admin, fields);
    const inGuide = async (actions, rest) => member(await newFilter(admin, schema, [], actions, rest));
    const steps = [
      await inGuide([append('<')], { order: 900 }),
      { kind: 'label', name: 'Again' },
      await inGuide([append('x'), count]),
      await inGuide([append('off')], { enabled: false }),
      await inGuide([{ kind: 'gotoLabel', label: 'Again' }], {
        qualification: `'N' < 3`,
        elseActions: [{ kind: 'exitGuide', all: false }],
      }),
      await inGuide([append('never')]),
    ];
    await admin.guides.create({ name: 'Loop', schemas: [schema], steps });
    await newFilter(admin, schema, ['create'], [{ kind: 'callGuide', guide: 'Loop' }, append('>')]);
    expect((await create(schema)).A).toBe('<xxx>');

    await admin.guides.set('Loop', { name: 'Renamed loop' });
    await admin.filters.set(steps[2].name, { name: 'Renamed member' });
    await admin.filters.delete(steps[0].name);
    expect((await create(schema)).A).toBe('xxx>');

    expect(numbers(await admin.guides.delete('Renamed loop'))).toEqual([9011]);
    expect(await numberOf(admin.entries.create(schema, {}))).toBe(9020);
  });

  it('that call themselves without end are stopped', async () => {
    const schema = await newSchema(admin, fields);
    await admin.guides.create({ name: 'Abyss', schemas: [schema] });
    const caller = await newFilter(admin, schema, ['create'], [{ kind: 'callGuide', guide: 'Abyss' }]);
    await admin.guides.set('Abyss', { steps: [member(caller)] });
    expect(await numberOf(admin.entries.create(schema, {}))).toBe(299);
  });

  it('push at once from a filter whose name ends in the mark for that', async () => {
    const [schema, lines] = [await newSchema(admin, fields), await newSchema(admin, fields)];
    const actions = [
      count,
      push(lines, { N: '$N$' }),
      setFields({ A: '$LASTID$' }),
      { kind: 'gotoLabel', label: 'Top' },
    ];
    const line = await newFilter(admin, schema, [], actions, { name: 'Add a line`!', qualification: `'N' < 3` });
    await admin.guides.create({ name: 'Lines', steps: [{ kind: 'label', name: 'Top' }, member(line)] });
    await newFilter(admin, schema, ['create'], [{ kind: 'callGuide', guide: 'Lines' }]);

    expect((await create(schema, { N: 0 })).A).toBe('000000000000003');
    expect(await column(lines, 'N')).toEqual([1, 2, 3]);
  });
});

describe('a service', () => {
  let doubler;
  beforeAll(async () => {
    const open = { createMode: 'open', permissions: view(0) };
    doubler = await newSchema(admin, [field('In', 'integer', open), field('Out', 'integer', open), text('Inner')], {
      permissions: usableBy(0),
    });
    await newFilter(admin, doubler, ['service'], [setFields({ Out: '$In$ * 2', Inner: '$OPERATION$' })]);
  });

  it('is called by a filter, gives its outputs at once, and stores nothing', async () => {
    const schema = await newSchema(admin, fields);
    await newFilter(
      admin,
      schema,
      ['create'],
      [service(doubler, { In: '$N$' }, { N: '$Out$ + 1', B: '$Inner$' }), setFields({ A: '$N$' })],
    );
    expect(await create(schema, { N: 20 })).toMatchObject({ N: 41, A: '41', B: 'SERVICE' });
    expect(await admin.entries.count(doubler)).toBe(0);
  });

  it('can start from an entry', async () => {
    const { id } = await admin.entries.create(doubler, { In: 4 });
    const schema = await newSchema(admin, fields);
    await newFilter(admin, schema, ['create'], [service(doubler, {}, { N: '$Out$' }, { entryIdField: 'A' })]);
    expect((await create(schema, { A: id })).N).toBe(8);
    expect((await admin.entries.get(doubler, id)).values.Out).toBeNull();
    expect(await numberOf(admin.entries.create(schema, { A: 'none' }))).toBe(302);
  });

  it("is called by a user, within the user's permissions", async () => {
    const user = await install.addUser('client');
    const { values } = await user.entries.service(doubler, { In: 5 });
    expect([values.Out, 'Inner' in values]).toEqual([10, false]);
    expect(await numberOf(user.entries.service(doubler, { Inner: 'x' }))).toBe(332);

    const { id: entryId } = await admin.entries.create(doubler, {});
    expect(await numberOf(user.entries.service(doubler, { Submitter: 'client' }, { entryId }))).toBe(330);
  });
});

describe('an error handler', () => {
  it('deals with the errors that its qualification names, and the rest stand', async () => {
    const schema = await newSchema(admin, fields);
    const handler = await newFilter(admin, schema, [], [setFields({ B: '"error " + $ERRNO$' })], {
      qualification: '$ERRNO$ = 350',
    });
    const actions = [append('a'), setFields({ N: '200 / $N$' }), message('error', 'Never good enough')];
    await newFilter(admin, schema, ['create'], actions, { order: 1, errorHandler: handler.name });
    await newFilter(admin, schema, ['create'], [append('z')], { order: 2 });

    expect(await create(schema, { N: 0 })).toMatchObject({ A: 'az', B: 'error 350', N: 0 });
    expect(await numberOf(admin.entries.create(schema, { N: 1 }))).toBe(10001);
  });

  it('undoes all that a failed guide did', async () => {
    const [schema, target] = [await newSchema(admin, fields), await newSchema(admin, fields)];
    const failing = await newFilter(admin, schema, [], [append('guide'), push(target, {}), message('error', 'No')]);
    const handler = await newFilter(admin, schema, [], [append('handler')]);
    await admin.guides.create({ name: 'Doomed', steps: [member(failing)] });
    await newFilter(admin, schema, ['create'], [{ kind: 'callGuide', guide: 'Doomed' }], {
      errorHandler: handler.name,
    });
    expect([(await create(schema)).A, await admin.entries.count(target)]).toEqual(['handler', 0]);
  });

  it('undoes all of a failed push, its notifications too, and its own changes are stored', async () => {
    const user = await install.addUser('handled');
    const [schema, middle] = [await newSchema(admin, fields), await newSchema(admin, fields)];
    const last = await newSchema(admin, [text('Key', { type: { maxLength: 9 } })], {
      indexes: [{ fields: ['Key'], unique: true }],
    });
    await newFilter(admin, middle, ['create'], [notify('handled', 'made $A$'), push(last, { Key: '"only"' })]);
    const handler = await newFilter(
      admin,
      schema,
      [],
      [setFields({ B: '"failed"' }), notify('handled', 'error $ERRNO$')],
    );
    await newFilter(admin, schema, ['create'], [push(middle, { A: '$A$' })], { errorHandler: handler.name });

    expect([await create(schema, { A: 'first' }), await create(schema, { A: 'second' })].map(({ B }) => B)).toEqual([
      null,
      'failed',
    ]);
    expect([await column(schema, 'B'), await column(middle, 'A')]).toEqual([[null, 'failed'], ['first']]);
    expect((await notesOf(user)).sort()).toEqual(['error 382', 'made first']);
  });
});

describe('a filter that writes at once to its own entry', () => {
  it('does not keep the values that were sent from being stored', async () => {
    const schema = await newSchema(admin, fields);
    const { id } = await admin.entries.create(schema, { A: 'old' });
    const rewrite = push('@', { A: '"pushed"', B: '"pushed"' }, { qualification: `'1' = $1$` });
    await newFilter(admin, schema, ['set'], [rewrite], { name: 'Rewrite`!', qualification: `'TR.N' = 1` });
    await newFilter(admin, schema, ['set'], [run('Application-Delete-Entry $SCHEMA$ $1$')], {
      name: 'Vanish`!',
      qualification: `'TR.N' = 2`,
    });

    const { values } = await admin.entries.set(schema, id, { A: 'old', N: 1 }, { returning: 'all' });
    expect(values).toMatchObject({ A: 'old', B: 'pushed' });
    expect(await numberOf(admin.entries.set(schema, id, { N: 2 }))).toBe(302);
    expect(await column(schema, 'A')).toEqual(['old']);
  });
});

describe('what follows the commit', () => {
  it('has the values as the whole call left them', async () => {
    const user = await install.addUser('told');
    const schema = await newSchema(admin, fields);
    await newFilter(
      admin,
      schema,
      ['create'],
      [notify('told', '$1$ $A$ $B$'), push('@', { B: '"pushed"' }, { qualification: `'1' = $1$` })],
      { order: 1 },
    );
    await newFilter(admin, schema, ['create'], [append('later')], { order: 2 });
    await admin.entries.create(schema, {});
    expect(await notesOf(user)).toEqual(['000000000000001 later pushed']);
  });
});

describe('special commands', () => {
  it('delete an entry, through its filters and in the same transaction', async () => {
    const [schema, target] = [await newSchema(admin, fields), await newSchema(admin, fields)];
    await newFilter(admin, schema, ['create'], [run(`Application-Delete-Entry "${target}" $A$`)]);
    await newFilter(admin, target, ['delete'], [message('error', 'Kept')], { qualification: `'A' = "keep"` });
    const [gone, kept] = [await admin.entries.create(target, {}), await admin.entries.create(target, { A: 'keep' })];
    await admin.schemas.set(target, { name: 'Target "two"' });

    await admin.entries.create(schema, { A: gone.id });
    expect(await numberOf(admin.entries.create(schema, { A: kept.id }))).toBe(10001);
    expect([await column('Target "two"', 'A'), await admin.entries.count(schema)]).toEqual([['keep'], 1]);
  });

  it('delete the matches of a qualification, which a value cannot widen', async () => {
    const [schema, target] = [await newSchema(admin, fields), await newSchema(admin, fields)];
    await newFilter(
      admin,
      schema,
      ['create'],
      [run(`Application-Query-Delete-Entry "${target}" 'A' = "$A$" AND 'B' LIKE "$USER$%"`)],
    );
    for (const A of ['x', 'x', 'y']) await admin.entries.create(target, { A, B: 'administered' });

    await admin.entries.create(schema, { A: `" OR 1 = 1 OR 'A' = "` });
    expect(await admin.entries.count(target)).toBe(3);
    await admin.fields.set(target, 'A', { name: "A's" });
    await admin.entries.create(schema, { A: 'x' });
    expect(await column(target, "A's")).toEqual(['y']);
  });

  it('make GUIDs', async () => {
    const schema = await newSchema(admin, fields);
    await newFilter(
      admin,
      schema,
      ['create'],
      [setFields({ A: 'PROCESS("Application-Generate-GUID")', B: 'PROCESS("@@:Application-Generate-GUID TK")' })],
    );
    const { A, B } = await create(schema);
    expect([A, B]).toEqual([expect.stringMatching(/^ID\w{28}$/), expect.stringMatching(/^TK\w{28}$/)]);
    expect(A.slice(2)).not.toBe(B.slice(2));
  });

  it('that Redress lacks are refused when the filter is saved', async () => {
    expect(await numberOf(newFilter(admin, 'User', ['get'], [run('Application-Command Approval Add-Sig')]))).toBe(9006);
  });
});

describe('business time', () => {
  const days = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'];
  const monday = Date.UTC(2026, 11, 21) / 86_400_000;
  const friday = new Date('2026-12-18T16:00:00+01:00');
  const tuesday = new Date('2026-12-22T14:00:00+01:00');
  beforeAll(() =>
    admin.calendars.create({
      name: 'Office',
      zone: 'Europe/Berlin',
      hours: [{ days, from: 9 * 3600, to: 17 * 3600 }],
      breaks: [{ days, from: 12 * 3600, to: 13 * 3600 }],
      holidays: [{ name: 'Closed', first: monday, last: monday, yearly: false }],
    }),
  );

  it.each([
    [
      'functions',
      'BUSINESS_ADD($Due$, 5 * 3600, "Office")',
      'BUSINESS_DIFF($Due$, "2026-12-22T14:00:00+01:00", "Office")',
    ],
    [
      'commands',
      `PROCESS("Application-Bus-Time-Add $Due$ 5 3 '' Office")`,
      `PROCESS("Application-Bus-Time-Diff $Due$ 2026-12-22T14:00:00+01:00 Office Office")`,
    ],
    ['a tree', { kind: 'process', command: 'Application-Bus-Time2-Add $Due$ 300 2 Office' }, '5 * 3600'],
  ])('by %s makes Friday 16:00 plus 5 hours Tuesday 14:00', async (_, add, difference) => {
    const schema = await newSchema(admin, fields);
    await newFilter(admin, schema, ['create'], [setFields({ Due: add, N: difference })]);
    expect(await create(schema, { Due: friday })).toMatchObject({ Due: tuesday, N: 5 * 3600 });

    await admin.calendars.set('Office', { name: 'Main office' });
    expect(await create(schema, { Due: friday })).toMatchObject({ Due: tuesday, N: 5 * 3600 });
    await admin.calendars.set('Main office', { name: 'Office' });
  });

  it('refuses a calendar that is missing or makes no sense', async () => {
    expect(await numberOf(newFilter(admin, 'User', ['get'], [setFields({ 8: 'BUSINESS_ADD($3$, 1, "Nope")' })]))).toBe(
      9022,
    );
    expect(await numberOf(admin.calendars.create({ name: 'Bad', zone: 'Mars/Olympus' }))).toBe(9004);
    expect(await numberOf(admin.calendars.create({ name: 'Bad', hours: [{ days, from: 7200, to: 3600 }] }))).toBe(9004);
  });
});

describe('traces and dry runs', () => {
  let schema, audit, user;
  beforeAll(async () => {
    user = await install.addUser('rehearser');
    audit = await newSchema(admin, fields);
    schema = await newSchema(admin, [...fields.slice(1), text('A', { createMode: 'open', permissions: view(0) })], {
      permissions: usableBy(0),
    });
    const on = ['create', 'set', 'delete', 'merge'];
    await newFilter(admin, schema, on, [append('!')], { name: 'Idle', order: 1, qualification: `'N' > 5` });
    await newFilter(
      admin,
      schema,
      on,
      [setFields({ B: 'UPPER($A$)' }), push(audit, { A: '$B$' }), notify('rehearser', 'About $1$')],
      { name: 'Busy', order: 2, qualification: `'A' != 'DB.A' OR $OPERATION$ = "DELETE"` },
    );
    await newFilter(admin, audit, ['create'], [message('error', 'Not that')], {
      name: 'Auditor',
      qualification: `'A' = "BAD"`,
    });
  });
  const flat = (step) => [step, ...step.steps.flatMap(flat)];
  const stepNamed = (trace, name) => flat(trace).find((step) => step.name === name);
  const everything = () =>
    sql(install, `SELECT sequencename, last_value FROM pg_sequences WHERE sequencename LIKE '%ids' ORDER BY 1`);

  it('a dry run returns the entry and the trace, and commits, sends and uses up nothing', async () => {
    const before = await everything();
    const { id, values, trace } = await admin.entries.create(
      schema,
      { A: 'x', N: 1 },
      { dryRun: true, idempotencyKey: 'k' },
    );
    await admin.entries.merge(schema, { 1: '000000000000900' }, { dryRun: true });

    expect([id, values.B]).toEqual(['000000000000001', 'X']);
    expect(trace.steps.filter(({ kind }) => kind === 'filter')).toMatchObject([
      { name: 'Idle', matched: false, detail: `'N' > 5`, seen: [{ name: `'N'`, value: '1' }], steps: [] },
      {
        name: 'Busy',
        matched: true,
        steps: [
          { name: 'set fields', changes: [{ field: 'B', after: 'X' }] },
          {},
          { detail: expect.stringContaining(`About ${id}`) },
        ],
      },
    ]);
    expect(stepNamed(trace, `create "${audit}"`).steps[0]).toMatchObject({
      name: 'Auditor',
      matched: false,
      seen: [{ value: 'X' }],
    });
    expect(trace.microseconds).toBeGreaterThan(0);

    expect([await admin.entries.count(schema), await admin.entries.count(audit), await notesOf(user)]).toEqual([
      0,
      0,
      [],
    ]);
    expect(await everything()).toEqual(before);
  });

  it('a dry run of a set or a delete leaves the entry as it is', async () => {
    const { id } = await admin.entries.create(schema, { A: 'old' }, { idempotencyKey: 'k' });
    const { trace, version } = await admin.entries.set(schema, id, { A: 'new' }, { dryRun: true });
    await admin.entries.delete(schema, id, { dryRun: true });

    expect([version, stepNamed(trace, 'set fields').changes]).toEqual([
      2,
      [{ field: 'B', before: 'OLD', after: 'NEW' }],
    ]);
    expect(await admin.entries.get(schema, id)).toMatchObject({ version: 1, values: { A: 'old' } });
  });

  it('a traced call is a real one, and a refused one shows where it failed', async () => {
    const entries = await admin.entries.count(schema);
    const { id, trace } = await admin.entries.create(schema, { A: 'traced' }, { trace: true });
    expect([
      stepNamed(trace, 'Busy').matched,
      (await admin.entries.get(schema, id, { trace: true })).trace.kind,
    ]).toEqual([true, 'operation']);

    const refused = await refusalOf(admin.entries.create(schema, { A: 'bad' }, { trace: true }));
    expect([refused.number, stepNamed(refused.trace, 'Auditor').steps[0].error]).toEqual([10001, 'Not that']);
    expect(await admin.entries.count(schema)).toBe(entries + 1);
  });

  it('others than administrators can rehearse, but get no trace', async () => {
    const { values, trace } = await user.entries.create(schema, { A: 'x' }, { dryRun: true });
    expect([values.A, values.B, trace]).toEqual(['x', undefined, undefined]);
    expect(await numberOf(user.entries.create(schema, { A: 'x' }, { trace: true }))).toBe(304);
  });

  it('no trace shows a password', async () => {
    await newFilter(admin, 'User', ['create'], [setFields({ 102: '"set by filter"' })], {
      qualification: `'101' = "traced"`,
    });
    const { trace } = await admin.entries.create('User', { 101: 'traced', 102: 'typed by user' }, { dryRun: true });
    expect(JSON.stringify(trace)).toContain('Password');
    expect(JSON.stringify(trace)).not.toMatch(/typed by|set by|scrypt/);
  });
});

describe('active links', () => {
  let schema, insider, outsider;
  const link = (name, rest) => ({
    name,
    schemas: [schema],
    groups: [60],
    executeOn: ['submit'],
    actions: [message('note', 'Hello $A$')],
    ...rest,
  });
  const names = async (client) => (await client.activeLinks.list({ schema })).map(({ name }) => name);
  beforeAll(async () => {
    await install.addGroup('Linked', 60);
    schema = await newSchema(admin, fields, { permissions: usableBy(0) });
    [insider, outsider] = [await install.addUser('linked', { groups: [60] }), await install.addUser('unlinked')];
  });

  it('are given to their groups while enabled, without the groups', async () => {
    const actions = [
      { kind: 'changeField', field: 'B', focus: true, hidden: false, properties: [] },
      { kind: 'commit' },
    ];
    await admin.activeLinks.create(
      link('Greet', { executeOn: ['return'], focusField: 'A', qualification: `'A' != $NULL$`, actions }),
    );
    await admin.activeLinks.create(link('Off', { enabled: false }));

    expect([await names(admin), await names(insider), await names(outsider)]).toEqual([
      ['Greet', 'Off'],
      ['Greet'],
      [],
    ]);
    expect(await insider.activeLinks.get('Greet')).toMatchObject({
      groups: [],
      focusField: 536870913,
      qualificationText: `'A' != $NULL$`,
      actions: [{ field: 536870914 }, { kind: 'commit' }],
      messages: [{ number: 9010 }],
    });
    expect(await numberOf(outsider.activeLinks.get('Greet'))).toBe(304);
    expect(await numberOf(insider.activeLinks.delete('Greet'))).toBe(304);

    await admin.activeLinks.set('Greet', { name: 'Welcome', groups: [0] });
    await admin.activeLinks.delete('Off');
    expect([await names(admin), await names(outsider)]).toEqual([['Welcome'], ['Welcome']]);
    expect(await numberOf(admin.activeLinks.get('Off'))).toBe(346);
    expect(await numberOf(admin.activeLinks.create(link('Welcome')))).toBe(345);
  });

  it.each([
    [{ executeOn: ['return'] }, 9004],
    [{ executeOn: ['button'] }, 9004],
    [{ groups: [999] }, 318],
    [{ order: 1001 }, 169],
    [{ qualification: `'TR.A' = "x"` }, 242],
    [{ actions: [notify('admin', 'x')] }, 9004],
    [{ actions: [{ kind: 'callGuide', guide: 'Nope' }] }, 9020],
  ])('are refused with %j', async (rest, number) => {
    expect(await numberOf(admin.activeLinks.create(link('Bad', rest)))).toBe(number);
  });

  it('do not run on the server, and go with their schema', async () => {
    await admin.activeLinks.create(link('Client only', { groups: [0] }));
    expect((await admin.entries.create(schema, {})).messages).toEqual([]);
    await admin.schemas.delete(schema, { deleteEntries: true });
    expect(await admin.activeLinks.list()).toHaveLength(0);
  });
});
