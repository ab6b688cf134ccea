import { Catalog, Schema } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { isYamlFile, readYamlFiles, writeYaml } from './index.js';

const groups = new Map([[100, { id: 100, names: ['Support'], type: 'change' }]]);
const context = { catalog: new Catalog(), groups, stamp: { user: 'ada', time: 60 } };
const read = (content, more = {}) =>
  readYamlFiles([{ name: 'a.yaml', content: Buffer.from(content) }], { ...context, ...more });
const written = (objects) =>
  writeYaml(objects, { ...context, withoutChanges: true })
    .map(({ text }) => text.replace(/^owner: ada\n/m, ''))
    .join('');

function faultsOf(content, more) {
  try {
    read(content, more);
  } catch (thrown) {
    return thrown.messages.map(({ text }) => text);
  }
  return [];
}

const ticket = `---
schema: Ticket
permissions: {Support: visible, 555: hidden}
fields:
  Severity:
    id: 536870913
    type: selection
    choices: ["1", "2", Größte]
    default: "2"
  Due:
    id: 536870914
    type: time
groupIds: {Support: 100}
`;

describe('a file', () => {
  it('is written again as it was typed', () => {
    const text = `${ticket}---
schema: Pair
join:
  primary: Ticket
  secondary: Ticket
  where: $Due$ = 'Due'
---
filter: Route
schemas: [Ticket]
operations: [create, set]
if: |-
  'Severity' = "Größte" AND 'Due' < "2026-03-04T09:30:00Z"
then:
  - setFields:
      Status: Fixed
      Due: $TIMESTAMP$ + 3600
      Assigned To: null
  - pushFields: Ticket
    where: |-
      'Request ID' = $Short Description$
    set:
      Short Description: '"Costs $5"'
  - message: |-
      Hello $USER$,
      see $Request ID$.
---
menu: Places
items:
  - Home
  - Europe: [Paris, Rome]
  - Work: Office
---
calendar: Office
zone: Europe/Rome
hours: [{days: [monday], from: 09:00, to: 24:00}]
`;
    expect(written(read(text))).toBe(text);
  });

  it('gives names their ids, and labels their numbers', () => {
    const [schema, filter] = read(`${ticket}---\nfilter: F\nschemas: Ticket\nthen:\n  - setFields: {Severity: 2}\n`);
    expect(schema.schema.permissions).toEqual([
      { group: 100, hidden: false },
      { group: 555, hidden: true },
    ]);
    expect(schema.fields.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 15, 536870913, 536870914]);
    expect(filter.body).toMatchObject({ owner: 'ada', enabled: true, order: 500 });
    expect(filter.body.actions[0].assignments).toEqual([
      { field: 536870913, value: { kind: 'value', value: { type: 'selection', value: 1 } } },
    ]);
  });

  it('matches fields without ids by name, and never gives a new one an id that was used', () => {
    const [{ schema, fields }] = read(ticket);
    const stored = new Schema(9, { ...schema, nextFieldId: 536870920 }, fields);
    const catalog = new Catalog().with(1, [
      { kind: 'schema', id: 9, fieldId: 0, body: stored.definition },
      ...fields.map((body) => ({ kind: 'field', id: 9, fieldId: body.id, body })),
    ]);
    const [again] = read('schema: Ticket\nfields:\n  New: {type: date}\n  Due: {type: time}\n', { catalog });
    expect(again.fields.slice(-2).map(({ name, id }) => [name, id])).toEqual([
      ['Due', 536870914],
      ['New', 536870920],
    ]);
  });

  it("gives a join's fields the types of its members', in whatever order they come", () => {
    const join = (name, primary) =>
      `---\nschema: ${name}\njoin: {primary: ${primary}, secondary: Ticket}\nfields:\n  Due: {from: {member: primary, field: Due}}\n`;
    const [outer] = read(join('Outer', 'Inner') + join('Inner', 'Ticket') + ticket);
    expect(outer.fields[1]).toMatchObject({
      type: { kind: 'time' },
      origin: { member: 'primary', fieldId: 536870913 },
    });
    // It is for the import to refuse a join that is its own member.
    expect(read(join('Self', 'Self') + ticket)).toHaveLength(2);
  });

  it('keeps the id of a group that is not here, unless another group has it', () => {
    expect(read(ticket, { groups: new Map() })[0].schema.permissions[0].group).toBe(100);
    const others = new Map([[100, { id: 100, names: ['Interns'], type: 'view' }]]);
    expect(faultsOf(ticket, { groups: others }).join()).toMatch(/line 3, column 15: .*"Support".*"Interns"/);
  });

  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${ticket}`)],
    ['Windows line ends', Buffer.from(ticket.replaceAll('\n', '\r\n'))],
    ['old Mac line ends', Buffer.from(ticket.replaceAll('\n', '\r'))],
    ['UTF-16', Buffer.from(`\ufeff${ticket}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(ticket, 'utf16le').swap16()],
  ])('reads the same with %s', (_what, content) => {
    expect(read(content)).toEqual(read(ticket));
    expect(isYamlFile({ name: 'standard input', content })).toBe(true);
  });

  it('gets a name that is safe, and differs from the others in more than its case', () => {
    expect(fileNamesOf(['A b', 'a B', 'A:b', '../A/b', '?'])).toEqual([
      'menu.A-b.yaml',
      'menu.a-B+2.yaml',
      'menu.A.b.yaml',
      expect.stringMatching(/^menu\.A-b\.[\da-f]{8}\.yaml$/),
      expect.stringMatching(/^menu\.unnamed\.[\da-f]{8}\.yaml$/),
    ]);
  });

  it('gets the same name, whatever is exported with it', () => {
    const names = ['A b', 'A-b', 'A:b', 'A: b', `${'long'.repeat(20)}1`, `${'long'.repeat(20)}2`];
    expect(names.flatMap((name) => fileNamesOf([name]))).toEqual(fileNamesOf(names));
  });

  function fileNamesOf(names) {
    const menus = read(names.map((name) => `---\nmenu: "${name}"\nitems: []\n`).join(''));
    return writeYaml(menus, context).map(({ fileName }) => fileName);
  }
});

describe('faults', () => {
  it('come all at once, each with its line and column', () => {
    const text = `schema: T
colour: red
fields:
  A: {type: intger}
  B: {type: integer, maxLength: 3}
  C: {type: selection, choices: [x], default: y}
  D: {type: date, permissions: {Nobody: view}}
---
filter: F
schemas: [T]
if: 1 = = 2
then:
  - setFields: {A: 1, Z: 2}
  - explode: true
---
filter: F
---
menu: [
`;
    expect(faultsOf(text)).toEqual(
      [
        /^a.yaml, line 2, column 1: The key "colour" is unknown/,
        /line 4, column 13: Expected one of character, .* found "intger"/,
        /line 5, column 22: A field of type integer cannot have "maxLength"/,
        /line 6, column 47: .*"y".* not one of the choices/,
        /line 7, column 33: There is no group "Nobody"/,
        /line 11, column 5: The qualification has a fault at column 5/,
        /line 13, column 23: Schema "T" has no field "Z"/,
        /line 14, column 5: Expected one of the keys message, /,
        /line 16, column 1: The filter "F" is also defined in a.yaml, line 9/,
        /line 19, column 1: This is not valid YAML/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('name a missing schema once, unless it is to be skipped', () => {
    const text = 'filter: F\nschemas: Gone\nthen:\n  - setFields: {A: 1, B: 2}\n';
    expect(faultsOf(text)).toEqual([expect.stringMatching(/line 4, column 17: The filter "F" needs schema "Gone"/)]);
    expect(read(text, { skipUnresolved: true })).toMatchObject([{ kind: 'unresolved', name: 'F' }]);
  });

  const doublings = Array.from({ length: 40 }, (_, at) => `  - x: &a${at + 1} [x: *a${at}, y: *a${at}]\n`).join('');

  it.each([
    ['an alias bomb', `menu: M\nitems:\n  - x: &a0 [a]\n${doublings}`, /Aliases make the file/],
    ['an alias within its anchor', 'menu: M\nitems: &a [x: *a]\n', /line 2, column 15: The alias "a"/],
    ['endless brackets', `menu: M\nitems: ${'['.repeat(100_000)}`, /line 2, .*nested more than/],
    ['endless dashes', `menu: M\nitems:\n${'- '.repeat(100_000)}a`, /line 3, .*nested more than/],
    ['a key given twice', 'menu: M\nitems: []\nitems: []\n', /line 3, column 1: .* twice/],
    ['a tag', 'menu: !!js/function M\nitems: []\n', /line 1, column 7/],
    ['a NUL', 'menu: "\\0"\nitems: []\n', /line 1, column 7: .*NUL/],
    ['a code page', Buffer.from('menu: M\nitems: [Größe]\n', 'latin1'), /line 2, column 11: .*UTF-8/],
    ['a qualification that YAML takes for a quotation', `filter: F\nif: 'A' = 1\n`, /line 2, .*"\|-"/],
    ['an empty file', '# nothing\n', /line 1, column 1: The file holds no definition/],
  ])('refuse %s', (_what, content, pattern) => {
    expect(faultsOf(content)[0]).toMatch(pattern);
  });

  it('do not include an alias of a modest size', () => {
    const [{ body }] = read('menu: M\nitems:\n  - A: &some [x, y]\n  - B: *some\n');
    expect(body.source.items[1].items).toEqual(body.source.items[0].items);
  });
});
