import { printQualification } from '@redress/language';
import { newDescribed, newField, newSchemaDefinition, Schema, stockCoreFields } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cellFor,
  displaysFor,
  filterLayout,
  layoutFromJson,
  layoutOf,
  layoutText,
  layoutToJson,
  lookOf,
  newView,
  placedLayoutOf,
  qualificationFromExample,
  withLook,
} from './index.js';

const stamp = { user: 'admin', time: 0 };
const view = newView([], 'Main');
const text = { kind: 'character', maxLength: 30 };
const part = (layout, rest = {}) => ({ kind: 'layout', layout, ...rest });
const field = (id, name, type, rest = {}) => ({ ...newField(id, newDescribed(name, stamp), type), ...rest });
const schemaOf = (fields, views = [view]) =>
  new Schema(9, { ...newSchemaDefinition(newDescribed('Form', stamp)), views }, fields);
const at = ([left, top, right, bottom], look = {}, rest = {}) => {
  const bounds = [
    { x: left * 100, y: top * 100 },
    { x: right * 100, y: bottom * 100 },
  ];
  return { displays: [withLook({ viewId: view.id, bounds, properties: [], ...rest }, look)] };
};
const lines = (schema, layout = layoutOf(schema)) => layoutText(layout, schema).split('\n');

describe('a layout', () => {
  it('comes from boxes: lines make rows, trim makes sections, and strays come last', () => {
    const schema = schemaOf([
      field(201, 'Right', text, at([300, 13, 500, 34])),
      field(202, 'Left', text, at([11, 10, 200, 31])),
      field(203, 'Piled', text, at([15, 12, 200, 33])),
      field(204, 'Box', part('trim'), at([5, 50, 600, 140], { trim: 'shape' })),
      field(205, 'Title', part('trim'), at([11, 52, 90, 70], { trim: 'text', trimText: 'Caller' })),
      field(206, 'Name', text, at([11, 80, 200, 101])),
      field(207, 'Secret', text, at([300, 80, 500, 101], {}, { hidden: true })),
      field(208, 'Away', text, at([-500, 10, -300, 31])),
      field(209, 'Print', part('control'), at([0, 0, 0, 0], { control: ['menu'] })),
      field(210, 'Needed', text, { option: 'required' }),
      field(211, 'Added', text),
      field(212, 'Kept off', text, { fileTime: 1 }),
    ]);
    expect(lines(schema)).toEqual([
      ...['Toolbar: Print', '#', 'Left [6] | Right [6]', '# Caller', 'Name [6]', 'Secret [6]'],
      ...['#', 'Piled [6] | Away [6]', '# Also required', 'Needed [6]', '# More fields', 'Added [6]'],
    ]);
    expect(
      lines(
        schema,
        filterLayout(layoutOf(schema), (id) => id === 206),
      ),
    ).toEqual(['# Caller', 'Name [6]']);
  });

  it('is automatic without a view', () => {
    const fields = [...stockCoreFields(stamp), field(201, 'Log', { kind: 'diary' }), field(202, 'Room', text)];
    expect(lines(schemaOf(fields, [])).slice(0, 6)).toEqual([
      ...[
        '#',
        'Short Description [12]',
        'Status [6] | Room [6]',
        'Submitter [6] | Assigned To [6]',
        'Log [12]',
        '# Record',
      ],
    ]);
  });

  const sectionsOf = (depth) => {
    const kinds = fc.constantFrom(
      'field',
      'control',
      'trim',
      'table',
      'attachmentPool',
      ...(depth > 0 ? ['pageHolder'] : []),
    );
    const pages = depth > 0 ? fc.array(sectionsOf(depth - 1), { maxLength: 2 }) : fc.constant([]);
    const cell = fc.record({ kind: kinds, span: fc.integer({ min: 1, max: 4 }), pages });
    const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 });
    const [title, frame] = [fc.constantFrom(undefined, 'Title'), fc.constantFrom(undefined, 'line', 'shape')];
    return fc.array(fc.record({ title, headed: fc.boolean(), frame, rows }), { minLength: 1, maxLength: 3 });
  };

  /** Gives each part of a drawn shape a field, with ids that fall, so that their order cannot help. */
  function build(shape) {
    const fields = [];
    const add = (type, look = {}) => {
      const displays = [withLook({ viewId: view.id, properties: [{ id: 777, dataType: 4, value: 'kept' }] }, look)];
      return fields[fields.push(field(90_000 - fields.length, `F${fields.length}`, type, { displays })) - 1];
    };
    const cellOf = ({ kind, span, pages }) => {
      const cell = cellFor(add(kind === 'field' ? text : part(kind), { trimText: 'Words' }), span);
      const two = (type) => [add(type).id, add(type).id];
      if (kind === 'table')
        return { ...cell, columns: two(part('column', { column: { table: cell.field, field: 1 } })) };
      if (kind === 'attachmentPool') return { ...cell, attachments: two({ kind: 'attachment' }) };
      if (kind !== 'pageHolder') return cell;
      return { ...cell, pages: pages.map((page) => ({ field: add(part('page')).id, sections: sections(page) })) };
    };
    const sections = (all) =>
      all.map(({ title, headed, frame, rows }) => ({
        title,
        heading: title && headed ? add(part('trim')).id : undefined,
        frame: frame && add(part('trim'), { trim: frame }).id,
        rows: rows.map((row) => row.map(cellOf)),
      }));
    return { layout: { sections: sections(shape), toolbar: [add(part('control')).id] }, fields };
  }

  it('comes back from its displays, which keep unknown properties, and from its JSON', () => {
    const property = fc.property(sectionsOf(2), (shape) => {
      const { layout, fields } = build(shape);
      const displays = displaysFor(layout, schemaOf(fields), view.id);
      const schema = schemaOf(fields.map((it) => ({ ...it, displays: [displays.get(it.id)] })));
      expect(placedLayoutOf(schema, view.id)).toEqual(layout);
      expect([...displays.values()].every(({ properties }) => properties.some(({ id }) => id === 777))).toBe(true);
      expect(lines(schema, layoutFromJson(JSON.parse(JSON.stringify(layoutToJson(layout))), schema))).toEqual(
        lines(schema, layout),
      );
    });
    fc.assert(property, { seed: 1995, numRuns: 60 });
  });

  it('is read from outdated JSON', () => {
    const schema = schemaOf([field(201, 'Room', text), field(202, 'Needed', text, { option: 'required' })]);
    const json = {
      sections: [
        null,
        {
          rows: [
            [
              [999, 6],
              [201, 'wide'],
              [201, 3],
            ],
            7,
          ],
        },
      ],
    };
    expect(lines(schema, layoutFromJson(json, schema))).toEqual(['#', 'Room [6]', '# Also required', 'Needed [6]']);
  });

  it("reads a selection's labels as Remedy packs them", () => {
    const { choiceLabels } = lookOf({ properties: [{ id: 230, dataType: 4, value: '2\\0\\Neu\\1\\Offen\\' }] });
    expect([...choiceLabels]).toEqual([
      [0, 'Neu'],
      [1, 'Offen'],
    ]);
  });
});

describe('query by example', () => {
  const locale = { zone: 'Europe/Berlin' };
  const schema = schemaOf([
    ...stockCoreFields(stamp),
    field(201, 'Code', { ...text, queryMatch: 'leading' }),
    field(202, 'Count', { kind: 'integer' }),
  ]);
  const scope = { schema, use: 'search', locale };
  const example = (id, typed) => qualificationFromExample(schema, new Map([[id, typed]]), locale);

  it.each([
    [8, 'é_1', `'Short Description' LIKE "%[éÉ]_1%"`],
    [201, '[a-c]x[', `'Code' LIKE "[a-cA-C][xX][[]%"`],
    [201, '=5%', `'Code' LIKE "5[%]"`],
    [201, '=', `'Code' = $NULL$`],
    [2, '$USER$', `'Submitter' = $USER$`],
    [7, '< fixed', `'Status' < "Fixed"`],
    [202, '>=3', `'Count' >= 3`],
    [1, '42', `'Request ID' = "000000000000042"`],
  ])('reads field %s with %s', (id, typed, query) => {
    expect(printQualification(example(id, typed), scope)).toBe(query);
  });

  it('takes a date for its whole day, also when the clocks change', () => {
    const bounds = example(3, '2026-03-29').terms.map(({ operator, right }) => [
      operator,
      new Date(right.value.value * 1000),
    ]);
    expect(bounds).toEqual([
      ['>=', new Date('2026-03-28T23:00Z')],
      ['<', new Date('2026-03-29T22:00Z')],
    ]);
  });

  it('names the field of a bad value', () => {
    expect(() => example(202, 'many')).toThrow(/"many" for field "Count"/);
  });
});
