import { valueTypeOf, type DiaryItem, type Field, type Value, type ValueType } from '@redress/model';

type StoredVisits = Record<string, { user: string; time: number }>;

/** A value without its type, as it travels to and from PostgreSQL and stands in the history. */
export type Cell = null | number | string | StoredVisits | DiaryItem[];

export function cellOf(value: Value): Cell {
  if (!value) return null;
  if (value.type === 'diary') return [...value.items];
  if (value.type !== 'statusHistory') return value.value;
  return Object.fromEntries(value.visits.map(({ status, user, time }) => [status, { user, time }]));
}

export function valueOfType(type: ValueType | undefined, cell: Cell | undefined): Value {
  if (cell === null || cell === undefined || type === undefined) return null;
  if (Array.isArray(cell)) return { type: 'diary', items: cell };
  if (typeof cell === 'object') {
    const visits = Object.entries(cell).map(([status, visit]) => ({ status: Number(status), ...visit }));
    return { type: 'statusHistory', visits };
  }
  if (type === 'diary' || type === 'statusHistory') throw new Error(`A ${type} is stored as ${typeof cell}`);
  return type === 'character' || type === 'decimal' ? { type, value: String(cell) } : { type, value: Number(cell) };
}

export const valueOf = (field: Field, cell: Cell | undefined): Value => valueOfType(valueTypeOf(field), cell);
