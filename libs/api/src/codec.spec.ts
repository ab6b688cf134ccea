import { create, createFileRegistry, fromBinary, fromJson, toBinary } from '@bufbuild/protobuf';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { weekdays } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { allServices, fileDescriptorSet } from './index.js';

const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, fileDescriptorSet()));
const methods = Object.fromEntries(allServices.flatMap((service) => Object.entries(service.methods)));
const typeOf = (name) => registry.getMessage(`redress.v1.${methods[name].rpcName}Request`);

/** What the server makes of JSON that someone typed into another protobuf client. */
const typed = (name, json) => methods[name].request.decode(toBinary(typeOf(name), fromJson(typeOf(name), json)));
const built = (name, parts) => methods[name].request.decode(toBinary(typeOf(name), create(typeOf(name), parts)));
const sent = (name, model) => methods[name].request.decode(methods[name].request.encode(model));

function refusalOf(work) {
  try {
    work();
  } catch (thrown) {
    expect(thrown.name).toBe('Refusal');
    return thrown;
  }
  throw new Error('Nothing was refused.');
}

describe('the table of services', () => {
  it('has every RPC of the protos, under a name of its own', () => {
    const rpcs = [...registry].filter(({ kind }) => kind === 'service').flatMap((service) => service.methods);
    expect(
      Object.values(methods)
        .map(({ path }) => path)
        .sort(),
    ).toEqual(rpcs.map(({ parent, name }) => `/${parent.typeName}/${name}`).sort());
    for (const { name, input, output } of rpcs) {
      expect([input.name, output.name]).toEqual([`${name}Request`, `${name}Response`]);
      expect(output.field.messages.message.name).toBe('Message');
    }
  });

  it('keeps the comments in the descriptors', () => {
    expect(fileDescriptorSet().includes('Fields that are not named keep their values.')).toBe(true);
  });
});

describe('a request typed by hand', () => {
  it('gives values of each kind', () => {
    const values = {
      Status: { text: 'Assigned' },
      Label: { selection: { label: 'High' } },
      Big: { integer: 3_000_000_000 },
      Odd: { real: 'NaN' },
      Nul: { text: 'a\0b' },
      Gone: { null: null },
      When: { time: '1969-12-31T23:59:59.900Z' },
      Due: { date: '0001-01-01' },
      Opens: { timeOfDay: '09:30:00' },
      Who: { keyword: 'USER' },
    };
    expect(Object.fromEntries(typed('createEntry', { schema: 'Ticket', values }).values)).toEqual({
      Status: { type: 'character', value: 'Assigned' },
      Label: { type: 'character', value: 'High' },
      Big: { type: 'integer', value: 3_000_000_000 },
      Odd: { type: 'real', value: NaN },
      Nul: { type: 'character', value: 'a\0b' },
      Gone: null,
      When: { type: 'time', value: -1 },
      Due: { type: 'date', value: -719_162 },
      Opens: { type: 'timeOfDay', value: 34_200 },
      Who: { type: 'keyword', keyword: 'USER' },
    });
  });

  it('gets all fields of one entry, and none in a list', () => {
    expect(typed('getEntry', { schema: 'Ticket', entryId: '1' }).projection).toEqual({ fields: 'all' });
    expect(typed('listEntries', { schema: 'Ticket' })).toEqual({
      schema: 'Ticket',
      sort: [],
      projection: { fields: [] },
    });
  });

  it('changes the parts that are set if it has no mask', () => {
    const changes = { enabled: false, helpText: '', actions: [] };
    expect(typed('setFilter', { name: 'F', changes }).changes).toEqual({ enabled: false, helpText: '' });
  });

  it('changes only the parts in its mask, and clears those that are unset', () => {
    const request = {
      name: 'F',
      changes: { name: 'G', order: 5 },
      updateMask: 'order,elseActions,qualification,enabled',
    };
    expect(typed('setFilter', request).changes).toEqual({
      order: 5,
      elseActions: [],
      qualification: null,
      enabled: false,
    });
  });

  it('gets defaults for the optional parts of actions', () => {
    const actions = [
      { notify: { recipients: 'ada', text: 'Hello' } },
      { webhook: { url: 'https://example.org/' } },
      { setFields: { assignments: [{ field: '8', value: { tree: { sql: { sql: 'select 1' } } } }] } },
    ];
    expect(typed('createFilter', { filter: { actions } }).filter.actions).toMatchObject([
      { kind: 'notify', mechanism: 'default', priority: 0, subject: '', fields: [] },
      { kind: 'webhook', headers: [], fields: 'all' },
      { assignments: [{ value: { kind: 'sql', column: 1, noMatch: 'error', multipleMatches: 'error' } }] },
    ]);
  });

  it('gives a calendar in clock times and dates', () => {
    const calendar = {
      hours: [{ days: ['WEEKDAY_MONDAY'], from: '09:00', to: '24:00' }],
      breaks: [{ from: '12:00', to: '12:30:15' }],
      holidays: [{ first: '1970-01-03' }],
    };
    expect(typed('createCalendar', { calendar }).calendar).toEqual({
      hours: [{ days: ['monday'], from: 32_400, to: 86_400 }],
      breaks: [{ days: weekdays, from: 43_200, to: 45_015 }],
      holidays: [{ name: '', first: 2, last: 2, yearly: false }],
    });
  });

  it('needs only one of label and value in a menu', () => {
    const sourceOf = (source) => typed('createMenu', { menu: { source } }).menu.source;
    expect(sourceOf({ list: { items: [{ label: 'Red' }, { label: 'None', value: '' }] } }).items).toEqual([
      { kind: 'value', label: 'Red', value: 'Red' },
      { kind: 'value', label: 'None', value: '' },
    ]);
    expect(sourceOf({ query: { schema: 'T', valueField: 'Name' } }).labelFields).toEqual(['Name']);
    expect(sourceOf({ sql: { sql: 'select 1' } })).toMatchObject({ labelColumns: [1], valueColumn: 1 });
  });

  const comparison = { operator: 'COMPARISON_OPERATOR_EQUAL', left: { field: { fieldId: 7 } } };
  it.each([
    ['listEntries', { pageSize: -1 }, '"pageSize" is -1, but cannot be negative'],
    ['listEntries', { qualification: {} }, '"qualification" must have one of text, tree set'],
    ['listEntries', { qualification: { tree: { comparison } } }, '"qualification.tree.comparison.right" must have'],
    ['listEntries', { qualification: { tree: { any: {} } } }, '"qualification.tree.any.terms" must hold at least 1'],
    ['listEntries', { projection: { all: true, fields: ['8'] } }, 'cannot have both'],
    ['listEntries', { sort: [{ field: 'a\0' }] }, '"sort[0].field" holds a NUL character'],
    ['mergeEntry', { mode: 77 }, '"mode" is 77, which its enum does not have'],
    ['getStatistics', {}, '"statistic" is missing'],
    [
      'getStatistics',
      { statistic: 1, target: { tree: { function: { name: 'NOPE' } } } },
      '"NOPE", which is not a function',
    ],
    ['setField', { updateMask: 'colour' }, '"updateMask" is "colour", which is none of name, help_text'],
    ['setField', { updateMask: 'type' }, '"changes.type" must have one of integer'],
    ['createField', { field: { permissions: [{ access: 2 }] } }, '"field.permissions[0].group" is missing'],
    ['createField', { field: { type: { real: { max: 'Infinity' } } } }, '"field.type.real.max" is Infinity'],
    ['createField', { field: { default: { diary: {} } } }, '"field.default" cannot be a diary'],
    ['createCalendar', { calendar: { hours: [{ from: '9:00' }] } }, '"calendar.hours[0].from" is "9:00", which is not'],
    ['createCalendar', { calendar: { hours: [{ from: '09:00', to: '24:01' }] } }, '"24:01", which is not a time'],
    ['createCalendar', { calendar: { holidays: [{ first: '2026-02-29' }] } }, '"calendar.holidays[0].first" is'],
    ['createGuide', { guide: { steps: [{}] } }, '"guide.steps[0]" must have one of member, label'],
    ['createFilter', { filter: { actions: [{ notify: { fields: { all: true, changed: true } } }] } }, 'only one of'],
    ['createEntry', { values: { 'a\0': { text: '' } } }, '"values.a\\u0000" holds a NUL character'],
  ])('is refused with the place and the cause: %s %j', (name, json, words) => {
    expect(refusalOf(() => typed(name, json))).toMatchObject({ number: 9001, message: expect.stringContaining(words) });
  });

  it('has all its malformed values named at once', () => {
    const values = {
      Fine: { text: 'yes' },
      Due: { date: '2025-02-30' },
      Opens: { timeOfDay: '24:00:00' },
      Empty: {},
      Huge: { integer: '9007199254740993' },
      Cost: { decimal: '1e5' },
      Who: { keyword: 'ME' },
      Log: { diary: { items: [{ user: 'ada' }] } },
    };
    const { messages } = refusalOf(() => typed('createEntry', { schema: 'Ticket', values }));
    expect(messages.map(({ field }) => field)).toEqual(Object.keys(values).slice(1));
    expect(messages[0]).toEqual({
      type: 'error',
      number: 310,
      text: 'The value for field "Due" of schema "Ticket" is "2025-02-30", which is not a date written as YYYY-MM-DD.',
      schema: 'Ticket',
      field: 'Due',
      value: '2025-02-30',
    });
    expect(messages[3].value).toBe('9007199254740993');
  });
});

describe('bytes that the model cannot hold', () => {
  const spoiled = (name, model) => {
    const bytes = methods[name].request.encode(model);
    bytes[bytes.indexOf('#'.charCodeAt(0))] = 0xff;
    return refusalOf(() => methods[name].request.decode(bytes));
  };

  it('are refused if they are not UTF-8', () => {
    expect(spoiled('getSchema', { name: 'a#' }).message).toBe('In the request, "name" is not valid UTF-8.');
    const values = new Map([['Notes', { type: 'character', value: 'caf#' }]]);
    expect(spoiled('createEntry', { schema: 'T', values }).messages).toMatchObject([{ number: 310, field: 'Notes' }]);
  });

  it('are refused if they are cut short', () => {
    const bytes = methods.getSchema.request.encode({ name: 'Ticket' }).subarray(0, 4);
    expect(refusalOf(() => methods.getSchema.request.decode(bytes)).message).toContain('is not valid protobuf');
  });

  it('are refused for a timestamp with impossible nanoseconds', () => {
    expect(refusalOf(() => built('setEntry', { getTime: { nanos: -1 } })).message).toContain('"getTime.nanos" is -1');
  });
});

describe('nesting', () => {
  const one = { kind: 'value', value: { type: 'integer', value: 1 } };
  const leaf = { kind: 'comparison', operator: '=', left: one, right: one };
  const nested = (depth) =>
    Array.from({ length: depth }).reduce(
      (term, _, level) => ({ kind: level % 2 ? 'and' : 'or', terms: [leaf, term] }),
      leaf,
    );
  const search = (qualification) => ({ schema: 'T', qualification });

  it('can be deeper than the language allows, and as wide as 10,000 terms', () => {
    for (const tree of [nested(130), { kind: 'or', terms: Array(10_000).fill(leaf) }]) {
      expect(sent('parseQualification', search(tree)).qualification).toEqual(tree);
    }
  });

  it('can be as deep in a trace as the longest chain of workflow', () => {
    const step = (steps) => ({ kind: 'action', name: 'a', seen: [], changes: [], microseconds: 1, steps });
    const answer = { trace: Array.from({ length: 150 }).reduce((inner) => step([inner]), step([])), messages: [] };
    const { response } = methods.deleteEntry;
    expect(response.decode(response.encode(answer))).toEqual(answer);
  });

  it('is refused before it overflows the stack of the sender', () => {
    expect(refusalOf(() => sent('parseQualification', search(nested(50_000)))).number).toBe(9003);
  });

  it.each([300, 5000])('is refused by the receiver at a depth of %i', (depth) => {
    const writer = new BinaryWriter();
    const fields = [2, 2, ...Array(depth).fill(3)];
    for (const number of fields) writer.tag(number, WireType.LengthDelimited).fork();
    fields.forEach(() => writer.join());
    expect(refusalOf(() => methods.parseQualification.request.decode(writer.finish()))).toMatchObject({
      number: 9003,
      message: expect.stringContaining('nested more than 64 deep'),
    });
  });
});

describe('a request that the wire cannot hold', () => {
  it.each([
    [{ type: 'character', value: 'half \ud83d' }, 'half of a surrogate pair'],
    [{ type: 'diary', items: [{ user: 'ada', time: 1, text: '\udc00' }] }, '"items[0].text" holds half'],
    [{ type: 'integer', value: 1.5 }, 'not a whole number'],
    [{ type: 'date', value: 1e9 }, 'not between'],
    [{ type: 'colour' }, 'no known type'],
    ['bare text', 'must be an object'],
  ])('names the field of %j', (value, words) => {
    const { messages } = refusalOf(() => sent('createEntry', { schema: 'T', values: new Map([['F', value]]) }));
    expect(messages).toMatchObject([{ number: 310, schema: 'T', field: 'F', text: expect.stringContaining(words) }]);
  });

  it('never shows a password', () => {
    const { message } = refusalOf(() => sent('login', { login: 'ada', password: 'secret\ud800' }));
    expect(message).toBe('In the request, "password" holds half of a surrogate pair, which is not Unicode.');
  });

  it('says which words there are', () => {
    expect(refusalOf(() => sent('createField', { schema: 'T', field: { option: 'needed' } })).message).toBe(
      'In the request for schema "T", "field.option" is "needed", which is none of required, optional, system, displayOnly.',
    );
  });
});
