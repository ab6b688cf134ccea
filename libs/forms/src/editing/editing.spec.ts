import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fieldsIn } from '../layouts/tree.js';
import { withCellAt, withCellMoved, withSpan } from './cell-moves.js';
import { findCell, surfacesOf, withoutSection, withSectionAt } from './places.js';

const cell = (field, span = 6) => ({ kind: 'field', field, span });
const holder = { kind: 'pages', field: 10, span: 12, pages: [{ field: 11, sections: [{ rows: [[cell(5)]] }] }] };
const layout = {
  sections: [{ rows: [[cell(1), cell(2)], [cell(3)]] }, { title: 'More', rows: [[cell(4, 12)], [holder]] }],
  toolbar: [],
};
const drawn = ({ sections }) =>
  sections.map(({ rows }) => rows.map((row) => row.map((it) => `${it.field}:${it.span}`).join(' ')).join(' / '));

describe('editing a layout', () => {
  it.each([
    [2, 'left', ['2:6 1:6 / 3:6', '4:12 / 10:12']],
    [2, 'up', ['2:6 / 1:6 / 3:6', '4:12 / 10:12']],
    [3, 'up', ['3:6 / 1:6 2:6', '4:12 / 10:12']],
    [3, 'left', ['1:4 2:4 3:4', '4:12 / 10:12']],
    [3, 'down', ['1:6 2:6', '3:6 / 4:12 / 10:12']],
    [5, 'down', ['1:6 2:6 / 3:6', '4:12 / 10:12 / 5:6']],
  ])('moves field %i %s', (field, direction, expected) => {
    expect(drawn(withCellMoved(layout, field, direction))).toEqual(expected);
  });

  it('narrows the neighbour of a wider cell, until it must wrap', () => {
    expect(drawn(withSpan(layout, 1, 8))[0]).toBe('1:8 2:4 / 3:6');
    expect(drawn(withSpan(layout, 1, 11))[0]).toBe('1:11 / 2:6 / 3:6');
  });

  it('gives the very same layout for a move to where the cell is, or into itself', () => {
    expect(withCellAt(layout, cell(3), { page: 0, section: 0, row: 2 })).toBe(layout);
    expect(withCellAt(layout, cell(1), { page: 0, section: 0, row: 0, column: 1 })).toBe(layout);
    expect(withCellAt(layout, holder, { page: 11, section: 0, row: 0 })).toBe(layout);
  });

  it('splits a section, and joins it again', () => {
    const [split, place] = withSectionAt(layout, { page: 0, section: 0, row: 1 }, 'New');
    expect(drawn(split)).toEqual(['1:6 2:6', '3:6', '4:12 / 10:12']);
    expect(withoutSection(split, place)).toEqual(layout);
  });

  it('never loses or repeats a field, nor overfills a row', () => {
    const [small, field] = [fc.nat(3), fc.constantFrom(1, 2, 3, 4, 5, 10)];
    const place = fc.record({
      page: fc.constantFrom(0, 11),
      section: small,
      row: small,
      column: fc.option(small, { nil: undefined }),
    });
    const step = fc.oneof(
      fc.tuple(field, place).map(
        ([id, to]) =>
          (it) =>
            withCellAt(it, findCell(it, id).cell, to),
      ),
      fc.tuple(field, fc.nat(14)).map(
        ([id, span]) =>
          (it) =>
            withSpan(it, id, span),
      ),
      fc.tuple(field, fc.constantFrom('up', 'down', 'left', 'right')).map(
        ([id, to]) =>
          (it) =>
            withCellMoved(it, id, to),
      ),
    );
    fc.assert(
      fc.property(fc.array(step), (steps) => {
        const result = steps.reduce((it, take) => take(it), layout);
        expect(fieldsIn(result).sort()).toEqual(fieldsIn(layout).sort());
        for (const row of surfacesOf(result).flatMap((it) => it.sections.flatMap(({ rows }) => rows))) {
          expect(row.reduce((sum, { span }) => sum + span, 0)).toBeLessThanOrEqual(12);
        }
      }),
      { seed: 1 },
    );
  });
});
