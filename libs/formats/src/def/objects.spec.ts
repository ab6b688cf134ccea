import { describe, expect, it } from 'vitest';
import {
  counted,
  escalation,
  link,
  menu,
  object,
  part,
  read,
  readEscalation,
  readGuide,
  readLink,
  readMenu,
  refusalOf,
} from './fixtures.js';

const field = (fieldId, source) => ({ kind: 'field', fieldId, source });

describe('an escalation', () => {
  it.each([
    [{ 'escl-interval': 3600 }, { kind: 'interval', seconds: 3600 }],
    [
      {
        'escl-tmType': 2,
        'escl-monthday': 2 ** 30 + 1,
        'escl-weekday': 65,
        'escl-hourmask': 2 ** 23 + 1,
        'escl-minute': 59,
      },
      { kind: 'calendar', monthDays: [1, 31], weekdays: ['sunday', 'saturday'], hours: [0, 23], minute: 59 },
    ],
  ])('has its schedule: %j', (settings, schedule) => {
    expect(readEscalation(escalation(settings)).body.schedule).toEqual(schedule);
  });

  it.each([1, 51, 99])('searches the stored field that has the tag %i', (tag) => {
    const { body } = readEscalation(escalation({ 'escl-query': `4|1|${tag}|8|2|0|` }));
    expect(body.qualification.left).toEqual(field(8, 'entry'));
  });
});

describe('an active link', () => {
  it('has its events, fields and groups', () => {
    const settings = { 'actlink-mask': 2 ** 20 + 3, 'actlink-order': 7, 'actlink-focus': 8, 'actlink-control': 600 };
    const { body, omissions } = readLink(link({ ...settings, permission: ['0 ', '4 -900', '4'], enable: 0 }));
    expect(body).toMatchObject({
      executeOn: ['button', 'return', 'event'],
      order: 7,
      focusField: 8,
      buttonField: 600,
      groups: [0, 4, -900],
      enabled: false,
      retained: [{ label: 'export-version', value: '12' }],
    });
    expect(omissions).toEqual([]);
  });

  it('reports and retains unknown events and an old button', () => {
    const { body, omissions } = readLink(
      link({ 'actlink-mask': 2 ** 31 + 2, 'actlink-field': 8, 'actlink-control': 0, display: 'x' }),
    );
    expect(body).toMatchObject({ executeOn: ['return'], focusField: 8, groups: [], displays: [] });
    expect(body).not.toHaveProperty('buttonField');
    expect(body.retained.map(({ label }) => label)).toEqual(['export-version', 'actlink-mask', 'display']);
    expect(omissions).toEqual([expect.stringContaining('events that'), expect.stringContaining('button is not shown')]);
  });
});

describe('a menu', () => {
  const item = (label, value) => ({ kind: 'value', label, value });
  const submenu = (label, ...items) => ({ kind: 'submenu', label, items });

  it.each([
    [[], { kind: 'list', items: [] }],
    [
      ['0|1|1|A|', '1|1|1|B|', '2|1|1|c|3|C:|', '1|1|1|d|0|', '0|1|4|lo', '|ng|1|&', '0|1|1|E|'],
      {
        kind: 'list',
        items: [submenu('A', submenu('B', item('c', 'C:\\')), item('d', '')), item('long', '&'), submenu('E')],
      },
    ],
    [
      ['0|2|4|Task|1|@|8 2 0 0 0|1|0|4|1|1|4|99|600|'],
      {
        ...{ kind: 'query', schema: 'Task', labelFields: [8, 2], valueField: 1, sortOnLabel: false },
        qualification: { kind: 'comparison', operator: '=', left: field(4, 'entry'), right: field(600, 'current') },
      },
    ],
    [[`0|3|2|${counted('c:|towns.txt')}`], { kind: 'file', location: 'client', file: 'c:\\towns.txt' }],
    [['0|4|1|@|2 3|1|8|sele', '|ct 1|'], { kind: 'sql', sql: 'select 1', labelColumns: [2, 3], valueColumn: 1 }],
  ])('is read from %j', (lines, source) => {
    const { body } = readMenu(menu(...lines));
    expect(body).toMatchObject({ refresh: 'open', retained: [] });
    expect(body.source).toEqual(source);
  });

  it.each([
    [menu('0|6|1|@|1|1|1|'), 'the data dictionary as its source'],
    [menu('0|2|5|$600$|1|@|8|1|0|0|'), 'a schema that is chosen at run time'],
    [menu(...Array.from({ length: 15 }, (_, depth) => `${depth}|1|1|A|`)), 'more than 15 levels'],
    [object('char menu', { name: 'Towns', 'encrypt-char-menu': 'abc' }), 'encrypted items'],
  ])('is left out if the model cannot hold it (%#)', (lines, what) => {
    expect(read(lines)).toMatchObject([{ kind: 'kept', omissions: [`It has ${what}, which is not supported.`] }]);
  });
});

describe('a guide', () => {
  const references = [
    part('reference', { type: 32774, datatype: 1, label: 'Top', value: '0|' }),
    part('reference', { type: 5, datatype: 0, object: 'Click', description: 'First' }),
    part('reference', { type: 3, object: 'Rule' }),
  ];

  it('has its schemas, groups and steps, and retains the rest', () => {
    const settings = {
      name: 'Tour',
      type: 1,
      'owning-obj': '2|2|6|Ticket|2|4|Task|',
      permission: ['0|1', '4|2', '9|0'],
    };
    const { body, omissions } = readGuide(object('container', settings, references));
    expect(body).toMatchObject({
      type: 'activeLink',
      schemas: ['Ticket', 'Task'],
      groups: [0, 4],
      steps: [
        { kind: 'label', name: 'Top' },
        { kind: 'member', name: 'Click' },
      ],
      retained: [
        { label: 'permission', value: '4\\2' },
        { label: 'reference 2/description', value: 'First' },
        { label: 'reference 3/type', value: '3' },
        { label: 'reference 3/object', value: 'Rule' },
      ],
    });
    expect(omissions).toEqual([expect.stringMatching(/^Reference 3 is not used/)]);
  });

  it('is refused if references are missing', () => {
    const lines = object('container', { name: 'Tour', type: 4, 'num-references': 4 }, references);
    expect(refusalOf(() => read(lines))).toMatchObject({ number: 403, message: expect.stringContaining('has 3') });
  });
});

it('an admin extension has its command and groups', () => {
  expect(read(object('admin ext', { name: 'Tidy', command: ['tidy -', '-all'], permission: '2 5' }))).toMatchObject([
    { kind: 'adminExtension', body: { name: 'Tidy', command: 'tidy --all', groups: [2, 5], retained: [] } },
  ]);
});

it.each([
  [escalation({ 'escl-tmType': 3 }), 'escalation "Nag": The escl-tmType has "3" where one of 1, 2 belongs.'],
  [escalation({ 'escl-interval': undefined }), 'The escalation has no escl-interval.'],
  [escalation({ 'escl-tmType': 2, 'escl-hourmask': 2 ** 24 }), 'The escl-hourmask has "16777216"'],
  [link({ 'actlink-mask': undefined }), 'The active link has no actlink-mask.'],
  [link({}, part('action', { 'notify-user': 'ann', 'notify-mech': 99 })), 'The action has no notify-xref.'],
  [
    menu('0|1|1|a|1|b', '1|1|1|c|1|d'),
    'line 5, char menu "Towns": The char-menu is at depth 1, where no submenu is open.',
  ],
  [menu('0|1|1|a|5|b'), 'gives a length of 5 bytes'],
  [menu('0|3|1|1|f|', '0|1|1|a|1|b'), 'The menu has a second source.'],
  [object('admin ext', { name: 'Tidy' }), 'The admin ext has no command.'],
])('a damaged object refuses its file (%#)', (lines, sentence) => {
  expect(refusalOf(() => read(lines))).toMatchObject({ number: 402, message: expect.stringContaining(sentence) });
});
