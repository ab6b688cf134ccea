import {
  valueTypeOf,
  type AttachmentValue,
  type CurrencyValue,
  type DiaryItem,
  type Field,
  type Value,
  type ValueType,
} from '@redress/model';

type StoredVisits = Record<string, { user: string; time: number }>;

type StoredAttachment = Omit<AttachmentValue, 'type'>;

/** Every key is always there, since PostgreSQL orders objects by their number of keys first. */
interface StoredCurrency {
  readonly code: string;
  readonly amount: string;
  /** Amounts by code. */
  readonly functional: Record<string, string>;
  readonly conversionTime: number | null;
}

/** A value without its type, as it travels to and from PostgreSQL and stands in the history. */
export type Cell = null | number | string | StoredVisits | StoredAttachment | StoredCurrency | DiaryItem[];

export function cellOf(value: Value): Cell {
  if (!value) return null;
  if (value.type === 'diary') return [...value.items];
  if (value.type === 'attachment') return { name: value.name, bytes: value.bytes, contentId: value.contentId };
  if (value.type === 'currency') {
    const functional = Object.fromEntries(value.functional.map(({ code, amount }) => [code, amount]));
    return { code: value.code, amount: value.amount, functional, conversionTime: value.conversionTime ?? null };
  }
  if (value.type !== 'statusHistory') return value.value;
  return Object.fromEntries(value.visits.map(({ status, user, time }) => [status, { user, time }]));
}

function currencyIn({ code, amount, functional, conversionTime }: StoredCurrency): CurrencyValue {
  const amounts = Object.entries(functional).map(([each, worth]) => ({ code: each, amount: worth }));
  return { type: 'currency', amount, code, functional: amounts, ...(conversionTime !== null && { conversionTime }) };
}

const isAttachment = (cell: object): cell is StoredAttachment => 'contentId' in cell;
const isCurrency = (cell: object): cell is StoredCurrency => 'amount' in cell;

export function valueOfType(type: ValueType | undefined, cell: Cell | undefined): Value {
  if (cell === null || cell === undefined || type === undefined) return null;
  if (Array.isArray(cell)) return { type: 'diary', items: cell };
  if (typeof cell === 'object') {
    if (isAttachment(cell)) return { type: 'attachment', ...cell };
    if (isCurrency(cell)) return currencyIn(cell);
    const visits = Object.entries(cell).map(([status, visit]) => ({ status: Number(status), ...visit }));
    return { type: 'statusHistory', visits };
  }
  if (type === 'diary' || type === 'statusHistory' || type === 'attachment' || type === 'currency')
    throw new Error(`A ${type} is stored as ${typeof cell}`);
  return type === 'character' || type === 'decimal' ? { type, value: String(cell) } : { type, value: Number(cell) };
}

export const valueOf = (field: Field, cell: Cell | undefined): Value => valueOfType(valueTypeOf(field), cell);
