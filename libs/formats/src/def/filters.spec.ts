import { functionNames } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { functions } from './codes.js';
import { attribute, fileText, filter, part, readFilter, refusalOf } from './fixtures.js';

const withAction = (settings) => readFilter(filter({}, part('action', settings)));
const action = (settings) => withAction(settings).body.actions[0];
const assigned = (packed) => action({ 'set-field': `0|8|${packed}` }).assignments[0].value;

const field = (fieldId, source) => ({ kind: 'field', fieldId, source });
const text = (value) => ({ kind: 'value', value: { type: 'character', value } });
const packedSearch = '4|1|1|2|99|4|';
const search = { kind: 'comparison', operator: '=', left: field(2, 'entry'), right: field(4, 'current') };

describe('a filter', () => {
  it('has its settings and both branches, and retains the rest', () => {
    const settings = {
      'schema-name': ['Ticket', 'Task'],
      'filter-op': 25,
      'filter-order': 0,
      enable: 0,
      'wk-conn-type': 1,
    };
    const { body: found, omissions } = readFilter(
      filter(
        settings,
        part('   action', { 'message-type': 2, 'message-num': 10001, 'message-text': ['No: $8$', ', $-1$'] }),
        part('   else', { 'message-type': 0, 'message-num': 10002 }),
        part('   else', { 'set-field': '0|8|101|0|', 'samp-server': '@' }),
        attribute('help-text', 'Why'),
      ),
    );

    expect(omissions).toEqual([]);
    expect(found).toEqual({
      name: 'Rule',
      schemas: ['Ticket', 'Task'],
      operations: ['get', 'delete', 'merge'],
      order: 0,
      enabled: false,
      actions: [{ kind: 'message', type: 'error', number: 10001, text: 'No: $8$, $-1$' }],
      elseActions: [
        { kind: 'message', type: 'note', number: 10002, text: '' },
        { kind: 'setFields', assignments: [{ field: 8, value: { kind: 'value', value: null } }] },
      ],
      helpText: 'Why',
      owner: '',
      lastChangedBy: '',
      modifiedTime: 0,
      changeDiary: [],
      retained: [
        { label: 'export-version', value: '12' },
        { label: 'wk-conn-type', value: '1' },
        { label: 'else 2/samp-server', value: '@' },
      ],
    });
  });

  it('can run on service calls, and have an error handler', () => {
    const { body, omissions } = readFilter(
      filter({ 'filter-op': 100, 'errhandler-opt': 1, 'errhandler-name': 'Catch' }),
    );
    expect(body).toMatchObject({ operations: ['create', 'service'], order: 500, enabled: true, errorHandler: 'Catch' });
    expect(body.retained).toEqual([{ label: 'export-version', value: '12' }]);
    expect(omissions).toEqual([]);
  });

  it('retains a handler that is switched off, and operations that are unknown', () => {
    const { body, omissions } = readFilter(
      filter({ 'filter-op': 132, 'errhandler-opt': 0, 'errhandler-name': 'Catch' }),
    );
    expect(body.operations).toEqual(['create']);
    expect(body).not.toHaveProperty('errorHandler');
    expect(body.retained).toContainEqual({ label: 'filter-op', value: '132' });
    expect(body.retained).toContainEqual({ label: 'errhandler-name', value: 'Catch' });
    expect(omissions).toEqual(['It also runs on operations that Redress does not have.']);
  });

  it.each([
    [filter({ 'schema-name': undefined }), 'The filter has no schema-name.'],
    [filter({ 'filter-op': undefined }), 'The filter has no filter-op.'],
    [filter({ enable: 'yes' }), 'The enable has "yes"'],
    [filter({}, part('action', { 'message-type': 0 })), 'line 6, filter "Rule": The action has no message-num.'],
    [filter({}, part('action', { command: 'x', 'log-file': 'y' })), 'two actions: process and log'],
    [filter({}, part('action', { 'set-field': ['0|8|101|', 'x|0|'] })), "does not start with its assignment's number"],
    [filter({}, part('action', { 'set-field': ['0|8|101|0|', '1|2|101|0|', '0|4|101|0|'] })), 'second assignment'],
    [filter({}, part('action', { 'set-field': '0|8|104|1|101|0|' })), 'line 7, filter "Rule": The set-field ends too'],
  ])('is refused if it is damaged (%#)', (lines, sentence) => {
    const refusal = refusalOf(() => readFilter(lines));
    expect(refusal).toMatchObject({ number: 402, message: expect.stringContaining(sentence) });
  });
});

describe('set fields', () => {
  it('joins the lines of each assignment', () => {
    expect(action({ 'set-field': ['0|8|101|4|1', '0|1|hello', '0| world|', '2|4|1|4|1|x|'] }).assignments).toEqual([
      { field: 8, value: text('hello world') },
      { field: 4, value: text('x') },
    ]);
  });

  const lookup = (schema, rest) => ({ kind: 'lookup', schema, take: field(2, 'entry'), ...rest });

  it.each([
    ['103|6|ls $1$|', { kind: 'process', command: 'ls $1$' }],
    [
      '107|1|@|8|select 1|2|1|3|',
      { kind: 'sql', sql: 'select 1', column: 2, noMatch: 'error', multipleMatches: 'first' },
    ],
    ['102|1|@|1|@|1|2|0|1|4|', field(2, 'current')],
    ['102|1|*|1|*|1|2|0|0|0|', field(2, 'current')],
    ['102|1|@|6|Ticket|1|2|0|1|4|', field(2, 'current')],
    ['102|1|@|1|@|4|3 1|0|1|4|', { kind: 'statusHistory', status: 3, part: 'user', source: 'current' }],
    ['102|1|@|6|Ticket|1|2|0|2|3|', lookup('Ticket', { noMatch: 'null', multipleMatches: 'first' })],
    [
      `102|1|@|1|@|1|2|${packedSearch}1|2|`,
      lookup('@', { qualification: search, noMatch: 'error', multipleMatches: 'null' }),
    ],
    [
      `102|1|@|4|Task|1|2|${packedSearch}2|1|`,
      lookup('Task', { qualification: search, noMatch: 'null', multipleMatches: 'error' }),
    ],
    [
      '104|1|4|1|101|4|1|a|101|4|1|b|105|14|1|101|4|1|c|',
      {
        kind: 'arithmetic',
        operator: '+',
        operands: [text('a'), text('b'), { kind: 'function', name: 'UPPER', arguments: [text('c')] }],
      },
    ],
  ])('reads %s', (packed, expected) => {
    expect(assigned(packed)).toStrictEqual(expected);
  });

  it('knows every function that Remedy shares with the model', () => {
    const shared = functionNames.filter((name) => !name.startsWith('BUSINESS_'));
    expect(shared.map((name) => assigned(`105|${functions.of[name]}|0|`).name)).toEqual(shared);
  });

  it('shares one qualification among its look-ups', () => {
    const lines = [0, 1].map((index) => `${index}|60${index}|102|1|@|4|Task|1|8|${packedSearch}2|3|`);
    const [first, second] = action({ 'set-field': lines }).assignments;
    expect(first.value.qualification).toEqual(search);
    expect(second.value.qualification).toBe(first.value.qualification);
  });

  it('reads a long sum, but refuses deep calls', () => {
    expect(assigned('104|1|'.repeat(19_999) + '101|0|'.repeat(20_000)).operands).toHaveLength(20_000);
    expect(refusalOf(() => assigned(`${'105|14|1|'.repeat(20_000)}101|0|`)).number).toBe(9003);
  });
});

describe('push fields', () => {
  it('has one target and its assignments', () => {
    const lines = [
      `0|1|@|4|Task|1|8|${packedSearch}3|5|101|4|1|x|`,
      `1|1|@|4|Task|1|2|${packedSearch}3|5|102|1|@|1|@|1|4|0|1|4|`,
    ];
    expect(action({ 'push-field': lines })).toEqual({
      kind: 'pushFields',
      schema: 'Task',
      qualification: search,
      noMatch: 'nothing',
      matches: 'all',
      assignments: [
        { field: 8, value: text('x') },
        { field: 2, value: field(4, 'current') },
      ],
    });
  });

  it('can go to its own schema without a qualification', () => {
    const push = action({ 'push-field': '0|1|@|1|@|1|8|0|4|6|101|0|' });
    expect(push).toMatchObject({ schema: '@', noMatch: 'create', matches: 'nothing' });
    expect(push).not.toHaveProperty('qualification');
  });
});

describe('an action that cannot run', () => {
  it.each([
    [{ 'dde-service': 'excel', 'dde-command': 'x' }, 'DDE'],
    [{ 'auto-server': 'Word' }, 'OLE'],
    [{ wait: 'Go on' }, 'wait'],
    [{ 'notify-user': 'ann', 'notify-mech': 7 }, 'notify with mechanism 7'],
    [{ 'goto action': '9|600|' }, 'goto with a target of type 9'],
    [{ 'call-guide': 'G', 'call-tableid': 600 }, 'call guide with a loop over a table'],
    [{ 'call-guide': '$600$', 'samp-guide': 'G' }, 'call guide with a guide that is chosen at run time'],
    [{ 'service-schema': '$-5$' }, 'service with a schema that is chosen at run time'],
    [{ id: 8, option: 1 }, 'change field with a field that is chosen at run time'],
    [{ 'open-schema': 'Task', 'open-winmod': 20 }, 'open window with window mode 20'],
    [{ 'encrypt-set-field': 'abc' }, 'encrypted'],
    [{ teleport: 1 }, 'unknown'],
    [{ 'message-type': 7, 'message-num': 10000 }, 'message with type 7'],
    [{ 'set-field': '0|8|106|' }, 'set fields with DDE'],
    [{ 'set-field': '0|8|107|1|@|8|select 1|1|2|4|' }, 'set fields with a pick list'],
    [{ 'set-field': '0|8|104|1|101|0|108|1|P|0|0|' }, 'set fields with a plug-in'],
    [{ 'set-field': '0|8|105|47|0|' }, 'set fields with function 47'],
    [{ 'set-field': '0|8|101|1|77|' }, 'set fields with keyword 77'],
    [{ 'set-field': '0|98|102|1|@|1|T|1|98|0|2|3|' }, 'set fields with all fields of matching ids'],
    [{ 'set-field': '0|8|102|1|@|5|$600$|1|8|0|2|3|' }, 'set fields with a schema that is chosen at run time'],
    [{ 'set-field': '0|8|102|1|@|1|T|1|8|0|1|4|' }, 'set fields with a pick list'],
    [{ 'set-field': '0|8|102|1|@|1|T|1|8|4|1|51|2|2|0|2|3|' }, 'set fields with a TR or DB value in a search'],
    [
      { 'push-field': ['0|1|@|1|T|1|8|0|4|6|101|0|', '1|1|@|1|U|1|2|0|4|6|101|0|'] },
      'push fields with several targets',
    ],
  ])('keeps its lines and is reported: %j', (settings, description) => {
    const { body: found, omissions } = withAction(settings);
    const source = fileText(part('action', settings)).split('\n').slice(1, -2).join('\n');

    expect(found.actions).toEqual([{ kind: 'unsupported', description, source }]);
    expect(omissions).toEqual([`Action 1 (${description}) cannot run here: reaching it is an error.`]);
  });
});
