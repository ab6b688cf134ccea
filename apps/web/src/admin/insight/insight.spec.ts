import { newDescribed, newField, newSchemaDefinition, Schema } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { boxHeight, layOut } from './lane-layout.js';
import { lanesOf, stopsOf } from './lanes.js';
import { usesOf } from './uses.js';

const described = (name) => newDescribed(name, { user: 'ann', time: 0 });
const field = (id, rest) => ({ ...newField(id, described(`F${id}`), { kind: 'character' }), ...rest });
const schemaOf = (name, fields, rest) => new Schema(0, { ...newSchemaDefinition(described(name)), ...rest }, fields);
const filter = (name, rest) => ({
  ...described(name),
  ...{ schemas: ['Order'], enabled: true, operations: ['set'], order: 500, actions: [], elseActions: [] },
  ...rest,
});
const operand = (fieldId, source) => ({ kind: 'field', fieldId, source });
const equal = (left, right) => ({ kind: 'comparison', operator: '=', left, right });
const allOf = (filters, guides = []) => ({
  rules: filters.map((body) => ({ kind: 'filter', body })),
  ...{ filters, guides, links: [], escalations: [], menus: [] },
});

const order = schemaOf('Order', [field(8), field(9)]);
const qualification = equal(operand(8, 'entry'), operand(9, 'current'));
const assignments = [{ field: 9, value: operand(8, 'current') }];
const push = { kind: 'pushFields', schema: 'Order', qualification, noMatch: 'nothing', matches: 'all', assignments };
const pusher = filter('Pusher', { schemas: ['Visit'], actions: [push] });

describe('the map of a schema', () => {
  const call = { kind: 'callGuide', guide: 'Loop' };
  const all = allOf(
    [
      filter('Late', { order: 900, actions: [call] }),
      filter('Early', { order: 1, actions: [call, call], errorHandler: 'Gone' }),
      filter('Member', { operations: [], actions: [call], errorHandler: 'Member' }),
      pusher,
    ],
    [{ name: 'Loop', type: 'filter', steps: [{ kind: 'member', name: 'Member' }] }],
  );
  const lanes = lanesOf(order, all);
  const stops = stopsOf(lanes[0], order, all);

  it('has a push from elsewhere only under the operations that it can cause', () => {
    expect(lanes.map(({ key, sources }) => [key, sources.map(({ stop }) => stop.name)])).toEqual([
      ['set', ['Pusher']],
      ['called', []],
    ]);
  });

  it('follows guides and handlers that call themselves once, and tells what is missing', () => {
    const outline = ({ name, branches }) => [name, ...branches.map(({ stop }) => outline(stop))];
    expect(stops.map(outline)).toEqual([
      ['Early', ['Loop', ['Member', ['Loop'], ['Member']]], ['Gone']],
      ['Late', ['Loop']],
    ]);
    expect(stops[0].branches[1].stop.note).toBe('Missing');
  });

  it('draws the filters in one column, in order, and no box over another', () => {
    const { boxes } = layOut(lanes[0], stops);
    const [early, late] = ['Early', 'Late'].map((name) => boxes.find(({ stop }) => stop?.name === name));
    expect([late.x - early.x, Math.sign(late.y - early.y)]).toEqual([0, 1]);
    const covers = (a, b) => a !== b && a.x <= b.x && b.x < a.x + a.width && Math.abs(a.y - b.y) < boxHeight;
    expect(boxes.filter((a) => boxes.some((b) => covers(a, b)))).toEqual([]);
  });
});

it("tells a schema's own fields from those with the same id in the schemas that reach it", () => {
  const shape = { kind: 'join', primary: 'Visit', secondary: 'Order', outer: false, qualification };
  const from = (member, fieldId) => ({ origin: { member, fieldId } });
  const join = schemaOf('Both', [field(20, from('secondary', 9)), field(21, from('primary', 8))], { shape });
  const uses = usesOf(order, { ...allOf([pusher]), others: [join] });

  const told = (id) => uses.get(id).map(({ way, name, note }) => `${way} ${name}, ${note}`);
  expect(told(8)).toEqual(['Read by Pusher, on Visit', 'Joins Both, condition']);
  expect(told(9)).toEqual(['Set by Pusher, on Visit', 'Joins Both, as F20']);
});
