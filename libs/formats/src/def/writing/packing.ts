import { keywordNumbers, ranges, type CurrencyValue, type FieldDefault, type ScalarValue } from '@redress/model';
import { dataTypes, julianDayOf1970 } from '../codes.js';

export const tokens = (...values: readonly (string | number)[]): string => values.map((it) => `${it}\\`).join('');

export const counted = (text: string): string => `${Buffer.byteLength(text)}\\${text}\\`;

export const list = <T>(items: readonly T[], pack: (item: T) => string): string =>
  tokens(items.length) + items.map((item) => pack(item)).join('');

/** When such a list is empty, an empty token follows its count. */
export const paddedList = <T>(items: readonly T[], pack: (item: T) => string): string =>
  items.length > 0 ? list(items, pack) : tokens(0, '');

/** The mask with the bits at some places set. */
export const maskOf = (places: readonly number[]): number =>
  [...new Set(places)].reduce((mask, at) => mask + 2 ** at, 0);

export const scalarText = (scalar: ScalarValue): string =>
  String(scalar.type === 'date' ? scalar.value + julianDayOf1970 : scalar.value);

export function packConstant(constant: FieldDefault): string {
  if (constant.kind === 'keyword') return tokens(dataTypes.of.keyword, keywordNumbers[constant.keyword]);
  const { value } = constant;
  if (!value) return tokens(dataTypes.of.null);
  if (value.type === 'currency') return tokens(dataTypes.of.currency) + packCurrency(value);

  const isWide = value.type === 'integer' && (value.value < ranges.integer.min || value.value > ranges.integer.max);
  const type = isWide ? 'decimal' : value.type;
  const pack = type === 'character' || type === 'decimal' ? counted : tokens;
  return tokens(dataTypes.of[type]) + pack(scalarText(value));
}

function packCurrency(value: CurrencyValue): string {
  const packAmount = ({ amount, code }: CurrencyValue['functional'][number]) => counted(amount) + counted(code);
  const packed = packAmount(value) + tokens(value.conversionTime ?? 0) + paddedList(value.functional, packAmount);
  return counted(packed.slice(0, -1));
}
