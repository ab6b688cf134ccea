import { describe, expect, it } from 'vitest';
import { counted, escalation, filter, link, part, readEscalation, readFilter, readLink } from './fixtures.js';

const field = (fieldId, source = 'current') => ({ kind: 'field', fieldId, source });
const number = (value) => ({ kind: 'value', value: { type: 'integer', value } });
const retainedByActions = ({ retained }) => retained.filter(({ label }) => label.includes('/'));

const notify = { 'notify-user': 'ann', 'notify-mech': 1 };
const notified = {
  kind: 'notify',
  recipients: 'ann',
  mechanism: 'notifier',
  priority: 0,
  subject: '',
  text: '',
  fields: [],
};

describe("a filter's action", () => {
  const inFilter = (settings) => readFilter(filter({ 'filter-order': 100 }, part('action', settings)));

  it.each([
    [notify, notified],
    [
      {
        ...notify,
        'notify-user': ['ann\x01Sup&', 'port'],
        'notify-pri': 4,
        'notify-subj': 'R&D &',
        'notify-text': ['a', 'b'],
      },
      { ...notified, recipients: 'ann\nSupport', priority: 4, subject: 'R&D &', text: 'ab' },
    ],
    [
      { ...notify, 'notify-mech': 99, 'notify-xref': 600 },
      { ...notified, mechanism: 'default', mechanismField: 600 },
    ],
    [
      { ...notify, 'notify-field': '*' },
      { ...notified, fields: 'all' },
    ],
    [
      { ...notify, 'notify-field': '@' },
      { ...notified, fields: 'changed' },
    ],
    [
      { ...notify, 'notify-field': ['8 60&', '0 2 '] },
      { ...notified, fields: [8, 600, 2] },
    ],
    [{ command: ['ls -', 'l $1$'] }, { kind: 'runProcess', command: 'ls -l $1$' }],
    [{ 'log-file': 'out.log' }, { kind: 'log', file: 'out.log' }],
    [{ 'direct-sql': `1|@|${counted("select 'ü'")}` }, { kind: 'directSql', sql: "select 'ü'" }],
    [{ 'goto action': '1|600|' }, { kind: 'goto', order: field(600) }],
    [{ 'goto action': '2|600' }, { kind: 'goto', order: number(600) }],
    [{ 'goto action': '3|30|' }, { kind: 'goto', order: number(130) }],
    [{ 'goto action': '4|30|' }, { kind: 'goto', order: number(70) }],
    [{ 'call-guide': 'G' }, { kind: 'callGuide', guide: 'G' }],
    [{ 'exit guide': 0 }, { kind: 'exitGuide', all: false }],
    [{ 'exit guide': 1 }, { kind: 'exitGuide', all: true }],
    [{ 'goto guide': 'Top' }, { kind: 'gotoLabel', label: 'Top' }],
    [
      {
        'service-schema': 'Task',
        'svc-rqstId-map': 600,
        'svc-InFld-map': ['2|8|102|1|@|6|Tic', 'ket|1|2|0|1|4|601|101|2|5|'],
        'svc-OutFld-map': '1|4|102|1|@|4|Task|1|5|0|1|4|',
      },
      {
        kind: 'service',
        schema: 'Task',
        entryIdField: 600,
        inputs: [
          { field: 8, value: field(2) },
          { field: 601, value: number(5) },
        ],
        outputs: [{ field: 4, value: field(5) }],
      },
    ],
    [
      { 'service-schema': 'Task', 'svc-rqstId-map': 0, 'svc-InFld-map': '0|' },
      { kind: 'service', schema: 'Task', inputs: [], outputs: [] },
    ],
  ])('is read whole: %j', (settings, expected) => {
    const { body, omissions } = inFilter(settings);
    expect(body.actions).toStrictEqual([expected]);
    expect([...omissions, ...retainedByActions(body)]).toEqual([]);
  });

  it('retains the settings that it runs without, and reports those that matter', () => {
    const { body, omissions } = inFilter({ ...notify, 'notify-behvr': 0, 'notify-cc': 'bob', 'notify-from': 'desk' });
    expect(omissions).toEqual(['Action 1 (notify) runs without its sender and its Cc recipients.']);
    expect(retainedByActions(body)).toEqual([
      { label: 'action 1/notify-behvr', value: '0' },
      { label: 'action 1/notify-cc', value: 'bob' },
      { label: 'action 1/notify-from', value: 'desk' },
    ]);
  });

  it('notifies nobody if its mechanism is none', () => {
    const { body, omissions } = inFilter({ ...notify, 'notify-mech': 0 });
    expect(body.actions[0].recipients).toBe('');
    expect(body.retained).toContainEqual({ label: 'action 1/notify-user', value: 'ann' });
    expect(omissions).toEqual([expect.stringContaining('its mechanism is none')]);
  });
});

it('an escalation has no order for a goto to count from', () => {
  const { body } = readEscalation(escalation({}, part('action', { 'goto action': '3|1|' })));
  expect(body.actions).toMatchObject([{ kind: 'unsupported', description: 'goto with an offset from no order' }]);
});

describe("an active link's action", () => {
  const inLink = (settings) => readLink(link({}, part('action', settings)));

  it.each([
    [
      { id: 8, focus: 0, 'access-opt': 0, option: 0 },
      { kind: 'changeField', field: 8, focus: false, properties: [] },
    ],
    [
      { id: 8, focus: 1, 'access-opt': 3, 'char-menu': 'Towns', 'display-prop': '3|4|6|0|20|4|2|Hi|24|4|3|red|' },
      {
        ...{ kind: 'changeField', field: 8, focus: true, access: 'disabled', menu: 'Towns', hidden: true, label: 'Hi' },
        properties: [{ id: 24, dataType: 4, value: 'red' }],
      },
    ],
    [
      { 'macro-name': 'Find', 'macro-text': ['Query: a\x01', 'end'], 'macro-parms': ['3|Who|$2$', '4|What|a|&', 'b'] },
      {
        ...{ kind: 'macro', name: 'Find', text: 'Query: a\nend' },
        parameters: [
          { name: 'Who', value: '$2$' },
          { name: 'What', value: 'a\\b' },
        ],
      },
    ],
    [
      {
        'open-schema': 'Task',
        'open-input': '1|8|102|1|*|1|*|1|2|0|1|4|',
        'open-output': '1|4|102|1|@|4|Task|1|1|0|1|4|',
      },
      {
        ...{ kind: 'openWindow', schema: 'Task', mode: 'dialog' },
        inputs: [{ field: 8, value: field(2) }],
        outputs: [{ field: 4, value: field(1) }],
      },
    ],
    [
      { 'open-schema': 'Task', 'open-vui': 'Short', 'open-winmod': 10, 'open-query': '4|1|1|1|99|8|' },
      {
        ...{ kind: 'openWindow', schema: 'Task', view: 'Short', mode: 'modify', inputs: [], outputs: [] },
        qualification: { kind: 'comparison', operator: '=', left: field(1, 'entry'), right: field(8) },
      },
    ],
    [{ 'close-wnd': '' }, { kind: 'closeWindow', all: false }],
    [
      { 'close-wnd': '', 'close-all': 1 },
      { kind: 'closeWindow', all: true },
    ],
    [{ commit_changes: '' }, { kind: 'commit' }],
  ])('is read whole: %j', (settings, expected) => {
    const { body, omissions } = inLink(settings);
    expect(body.actions).toStrictEqual([expected]);
    expect([...omissions, ...retainedByActions(body)]).toEqual([]);
  });

  it('can let the user pick among matches', () => {
    const [{ value }] = inLink({ 'set-field': '0|8|102|1|@|4|Task|1|8|0|2|4|' }).body.actions[0].assignments;
    expect(value).toMatchObject({ kind: 'lookup', schema: 'Task', multipleMatches: 'pick' });
    expect(inLink({ 'push-field': '0|1|@|4|Task|1|8|0|3|4|101|0|' }).body.actions[0].matches).toBe('pick');
  });

  it('retains what a window has beyond the model', () => {
    const settings = { 'open-winmod': 7, 'open-sortord': '1|3|2|', 'open-pollint': 0, 'open-input': '1|97|101|2|1|' };
    const { body, omissions } = inLink({ 'open-schema': 'Task', ...settings });
    expect(body.actions).toMatchObject([{ mode: 'display', inputs: [] }]);
    expect(retainedByActions(body).map(({ label }) => label.split('/')[1])).toEqual(Object.keys(settings));
    expect(omissions).toEqual([expect.stringMatching(/without its sort order and .* their defaults\.$/)]);
  });
});
