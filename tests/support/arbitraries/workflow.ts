import { linkEvents, operations, ranges, weekdays } from '@redress/model';
import fc from 'fast-check';
import { actionsIn } from './actions.js';
import {
  among,
  answer,
  anyText,
  flag,
  int,
  kind,
  name,
  page,
  positive,
  shape,
  size,
  some,
  text,
  time,
} from './basics.js';
import { described, displays, drafted, listing } from './definitions.js';
import { condition, expression, formula, qualification } from './expressions.js';

/**
 * `parts` are in both the definition and its draft.
 * The definition has `always` and can have `stored`; the draft can have `written`.
 */
export function fiveCalls(key, parts, { always = {}, stored = {}, written = {}, listedBy = {}, printed = {} } = {}) {
  const title = key[0].toUpperCase() + key.slice(1);
  const body = shape({ ...described, ...parts, ...always }, { fileTime: time, ...stored });
  const draft = shape({}, { ...drafted, ...parts, ...written });
  return {
    [`create${title}`]: [shape({ [key]: draft }), answer({ [key]: body })],
    [`get${title}`]: [shape({ name: text }), answer({ [key]: body, ...printed })],
    [`set${title}`]: [shape({ name: text, changes: draft }), answer({ [key]: body })],
    [`delete${title}`]: [shape({ name: text }), answer()],
    [`list${title}s`]: [shape({}, { ...listing, ...listedBy }), page({ [`${key}s`]: some(body) })],
  };
}

const storedActions = actionsIn(condition, expression, size);
const writtenActions = actionsIn(qualification, formula, text);
const schemas = some(text);
const groups = some(int);

const workflowCalls = (key, parts, stored = {}, written = {}) =>
  fiveCalls(
    key,
    { schemas, enabled: flag, ...parts },
    {
      always: { actions: storedActions, elseActions: storedActions },
      stored: { qualification: condition, ...stored },
      written: {
        qualification: fc.option(qualification),
        actions: writtenActions,
        elseActions: writtenActions,
        ...written,
      },
      listedBy: { schema: name },
      printed: { qualificationText: text },
    },
  );

const weekday = among(...weekdays);
const schedule = fc.oneof(
  kind('interval', { seconds: int }),
  kind('calendar', { monthDays: some(int), weekdays: some(weekday), hours: some(int), minute: int }),
);

const leaf = kind('value', { label: text, value: text });
const itemsDown = (depth) =>
  some(depth === 0 ? leaf : fc.oneof(leaf, kind('submenu', { label: text, items: itemsDown(depth - 1) })));
export const menuItems = itemsDown(2);

const peerField = fc.oneof(
  size,
  text.filter((it) => !/^\d+$/.test(it)),
);
export const peerMenuFields = { labelFields: some(peerField, 1), valueField: peerField, sortOnLabel: flag };

export const menuSourceIn = (test, field) =>
  fc.oneof(
    kind('list', { items: menuItems }),
    kind(
      'query',
      { schema: text, labelFields: some(field, 1), valueField: field, sortOnLabel: flag },
      { qualification: test },
    ),
    kind('peerQuery', { server: text, schema: text, ...peerMenuFields }, { qualification: test }),
    kind('file', { location: among('server', 'client'), file: text }),
    kind('sql', { sql: text, labelColumns: some(size, 1), valueColumn: positive }),
  );

const clock = fc.oneof(fc.nat(86_400), among(0, 9 * 3600, 86_400));
const periods = some(shape({ days: some(weekday, 1), from: clock, to: clock }));
const day = fc.integer(ranges.date);
const holidays = some(shape({ name: text, first: day, last: day, yearly: flag }));
const steps = some(shape({ kind: among('member', 'label'), name: text }));

export const calls = {
  ...workflowCalls(
    'filter',
    { operations: some(among(...operations)), order: int },
    { errorHandler: text },
    { errorHandler: fc.option(text) },
  ),
  ...workflowCalls('escalation', { schedule }),
  ...workflowCalls(
    'activeLink',
    { order: int, groups, executeOn: some(among(...linkEvents)), displays },
    { focusField: size, buttonField: size },
    { focusField: fc.option(text), buttonField: fc.option(text) },
  ),
  ...fiveCalls(
    'guide',
    { type: among('filter', 'activeLink'), schemas, groups, steps },
    { listedBy: { schema: name } },
  ),
  ...fiveCalls(
    'menu',
    { refresh: among('connect', 'open', 'interval') },
    { always: { source: menuSourceIn(condition, size) }, written: { source: menuSourceIn(qualification, text) } },
  ),
  ...fiveCalls('calendar', { zone: text, hours: periods, breaks: periods, holidays }),
  ...fiveCalls('adminExtension', { groups, command: text }),
  executeAdminExtension: [shape({ name: text }), answer({ output: anyText })],
};
