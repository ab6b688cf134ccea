import { fieldIds, quote, ranges } from '@redress/model';
import { Decimal } from 'decimal.js';
import type { Codes } from './codes.js';
import type { Attribute } from './continuation.js';
import { Fault } from './faults.js';

export interface Range {
  readonly min: number;
  readonly max: number;
}

export const counts: Range = { min: 0, max: ranges.integer.max };
export const ids: Range = { min: 1, max: fieldIds.last };
export const flags: Range = { min: 0, max: 1 };
export const anyInteger: Range = { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };

const notA = (what: string, text: string, { label, line }: Attribute): Fault =>
  new Fault(line, `The ${label} has ${quote(text)} where ${what} belongs.`);

/** Each of these reads an attribute's value, or the given part of it. */
export function integerIn(attribute: Attribute, range: Range = ranges.integer, text = attribute.value): number {
  if (!/^\s*[-+]?\d+\s*$/.test(text)) throw notA('a whole number', text, attribute);
  const number = Number(text) || 0;
  if (number < range.min || number > range.max) {
    throw notA(`a number from ${range.min} to ${range.max}`, text, attribute);
  }
  return number;
}

export const integersIn = (attribute: Attribute, range: Range, text = attribute.value): number[] =>
  (text.match(/\S+/g) ?? []).map((word) => integerIn(attribute, range, word));

/** The places of the bits that are set in a mask, the lowest being 0. */
export const bitsOf = (mask: number): number[] =>
  Array.from({ length: 32 }, (_, place) => place).filter((place) => (mask >>> place) & 1);

export function codeIn<Name extends string>(attribute: Attribute, codes: Codes<Name>, text = attribute.value): Name {
  const name = codes.nameOf(integerIn(attribute, anyInteger, text));
  if (name === undefined) throw notA(`one of ${Object.values(codes.of).join(', ')}`, text, attribute);
  return name;
}

const numeral = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d{1,3})?$/i;

export function realIn(attribute: Attribute, text = attribute.value): number {
  if (!numeral.test(text.trim()) || !Number.isFinite(Number(text))) throw notA('a number', text, attribute);
  return Number(text) || 0;
}

export function decimalIn(attribute: Attribute, text = attribute.value): string {
  const digits = text.trim();
  if (!numeral.test(digits)) throw notA('a decimal number', text, attribute);
  return /^-?\d+(\.\d+)?$/.test(digits) ? digits : new Decimal(digits).toFixed();
}
