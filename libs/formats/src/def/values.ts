import {
  keywordByNumber,
  ranges,
  type CurrencyValue,
  type DisplayProperty,
  type Expression,
  type ScalarValue,
} from '@redress/model';
import { dataTypes, julianDayOf1970, nullKeyword } from './codes.js';
import type { Attribute } from './continuation.js';
import { Unrepresentable } from './faults.js';
import { anyInteger, counts, decimalIn, integerIn, realIn } from './numbers.js';
import type { Tokens } from './tokens.js';

export type Constant = Extract<Expression, { kind: 'value' | 'keyword' }>;

const julianDays = { min: ranges.date.min + julianDayOf1970, max: ranges.date.max + julianDayOf1970 };

export function scalarIn(attribute: Attribute, type: ScalarValue['type'], text = attribute.value): ScalarValue {
  switch (type) {
    case 'character':
      return { type, value: text };
    case 'decimal':
      return { type, value: decimalIn(attribute, text) };
    case 'real':
      return { type, value: realIn(attribute, text) };
    case 'integer':
    case 'selection':
      return { type, value: integerIn(attribute, ranges.integer, text) };
    case 'time':
    case 'timeOfDay':
      return { type, value: integerIn(attribute, ranges[type], text) };
    case 'date':
      return { type, value: integerIn(attribute, julianDays, text) - julianDayOf1970 };
  }
}

export function keywordNumbered(number: number): Constant {
  if (number === nullKeyword) return { kind: 'value', value: null };
  const keyword = keywordByNumber(number);
  if (!keyword) throw new Unrepresentable(`keyword ${number}`);
  return { kind: 'keyword', keyword };
}

/** The number in a text that is one keyword, such as `$-1$`. */
export function keywordNumberIn(text: string): number | undefined {
  const digits = /^\$-(-?\d{1,9})\$$/.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** A typed value in a qualification or an assignment. */
export function readConstant(tokens: Tokens): Constant {
  const type = tokens.knownCode(dataTypes, 'a value of type');
  const constant = (scalarType: ScalarValue['type'], text: string): Constant => ({
    kind: 'value',
    value: scalarIn(tokens.attribute, scalarType, text),
  });

  switch (type) {
    case 'null':
      return { kind: 'value', value: null };
    case 'keyword':
      return keywordNumbered(tokens.integer());
    case 'character':
    case 'diary':
      return constant('character', tokens.string());
    case 'decimal':
      return constant(type, tokens.string());
    case 'integer':
    case 'real':
    case 'selection':
    case 'time':
    case 'date':
    case 'timeOfDay':
      return constant(type, tokens.next());
    default:
      throw new Unrepresentable(`a value of type ${type}`);
  }
}

/** A property's value as the file has it. Bytes and currency stay packed. */
export function readPropertyValue(tokens: Tokens, dataType: number): DisplayProperty['value'] {
  const start = tokens.position;
  switch (dataTypes.nameOf(dataType)) {
    case 'null':
      return null;
    case 'keyword':
    case 'integer':
    case 'selection':
    case 'time':
    case 'bitmask':
    case 'date':
    case 'timeOfDay':
    case 'unsignedLong':
      return tokens.integer(anyInteger);
    case 'real':
      return realIn(tokens.attribute, tokens.next());
    case 'character':
    case 'diary':
    case 'decimal':
    case 'view':
    case 'display':
      return tokens.string();
    case 'coordinates':
      return paddedList(tokens, () => ({ x: tokens.integer(anyInteger), y: tokens.integer(anyInteger) }));
    case 'bytes':
      passBytes(tokens);
      return tokens.since(start);
    case 'currency':
      readCurrency(tokens);
      return tokens.since(start);
    default:
      throw new Unrepresentable(`a property of type ${dataType}`);
  }
}

/** When such a list is empty, an empty token follows its count. */
function paddedList<T>(tokens: Tokens, readItem: () => T): T[] {
  const items = tokens.list(readItem);
  if (items.length === 0) tokens.skip('');
  return items;
}

/** A subtype, a count of bytes, and their hex digits. */
function passBytes(tokens: Tokens): void {
  tokens.integer();
  const count = tokens.integer(counts);
  if (count === 0) tokens.skip('');
  else if (tokens.next().length !== count * 2) throw tokens.fault(`does not hold the ${count} bytes that it announces`);
}

/** A size, an amount and its code, a date, and the amount in other currencies. */
export function readCurrency(tokens: Tokens): CurrencyValue {
  const readAmount = () => ({ amount: decimalIn(tokens.attribute, tokens.string() || '0'), code: tokens.string() });
  tokens.integer();
  const own = readAmount();
  const conversionTime = tokens.integer(ranges.time);
  const functional = paddedList(tokens, readAmount);
  return { type: 'currency', ...own, ...(conversionTime !== 0 && { conversionTime }), functional };
}
