/// <reference lib="es2024.string" />
import { ranges, type FieldRef } from '@redress/model';
import { malformed, notA, unfit, type Mapping } from './mapping.js';

/** A mapping whose two sides have one type and one check. */
const checked = <T>(check: (given: unknown) => T): Mapping<T, T> => ({ toWire: check, fromWire: check });

/** Text in an entry value. It can hold NUL, for the server to refuse by the field's name. */
export const valueText: Mapping<string, string> = {
  toWire(given: unknown = '') {
    if (typeof given !== 'string') throw notA('text', given);
    // Protobuf would silently put U+FFFD in its place.
    if (!given.isWellFormed()) throw malformed('holds half of a surrogate pair, which is not Unicode');
    return given;
  },
  fromWire(given = '') {
    // The codec's reader marks bad bytes with lone surrogates.
    if (!given.isWellFormed()) throw malformed('is not valid UTF-8');
    return given;
  },
};

export function withoutNul(given: string): string {
  if (given.includes('\0')) throw malformed('holds a NUL character');
  return given;
}

export const text: Mapping<string, string> = {
  toWire: (given) => withoutNul(valueText.toWire(given)),
  fromWire: (given) => withoutNul(valueText.fromWire(given)),
};

/** Text that reports on something. It can quote bad input, and must arrive whatever it holds. */
export const prose: Mapping<string, string> = {
  toWire: (given) => given.toWellFormed(),
  fromWire: (given = '') => given.toWellFormed(),
};

export const flag = checked((given = false) => {
  if (typeof given !== 'boolean') throw notA('true or false', given);
  return given;
});

export const bytes = checked<Uint8Array>((given = new Uint8Array()) => {
  if (!(given instanceof Uint8Array)) throw notA('bytes', given);
  return given;
});

export const double = checked((given) => {
  if (typeof given !== 'number') throw notA('a number', given);
  return given;
});

export const finite = checked((given) => {
  if (typeof given !== 'number') throw notA('a number', given);
  if (!Number.isFinite(given)) throw unfit(given, 'which is not a finite number');
  return given;
});

export function wholeNumber(given: unknown, min: number, max: number): number {
  if (typeof given !== 'number') throw notA('a number', given);
  if (!Number.isInteger(given)) throw unfit(given, 'which is not a whole number');
  if (given < min || given > max) throw outside(given, min, max);
  return given;
}

const outside = (given: number | bigint, min: number, max: number) =>
  unfit(given, given < 0 && min === 0 ? 'but cannot be negative' : `which is not between ${min} and ${max}`);

export const int32 = checked((given) => wholeNumber(given, ranges.integer.min, ranges.integer.max));

/** A size, an offset or a version. */
export const count = checked((given) => wholeNumber(given, 0, ranges.integer.max));

const wide = (min: number): Mapping<number, bigint> => ({
  toWire: (given) => BigInt(wholeNumber(given, min, Number.MAX_SAFE_INTEGER)),
  fromWire(given = 0n) {
    const number = Number(given);
    if (number < min || number > Number.MAX_SAFE_INTEGER) throw outside(given, min, Number.MAX_SAFE_INTEGER);
    return number;
  },
});

export const int64 = wide(Number.MIN_SAFE_INTEGER);
export const count64 = wide(0);

export const decimal = checked((given) => {
  if (typeof given !== 'string') throw notA('a decimal number as text', given);
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(given)) throw unfit(given, 'which is not a decimal number such as -12.50');
  return given;
});

/** An id arrives as its digits, which a schema reads as an id. */
export const fieldRef: Mapping<FieldRef, string> = {
  toWire: (given) => (typeof given === 'number' ? String(count.toWire(given)) : text.toWire(given)),
  fromWire: text.fromWire,
};

/** Where a request has a `fieldRef`, a response has this. */
export const fieldId: Mapping<number, string> = {
  toWire: String,
  fromWire(given = '') {
    if (!/^\d+$/.test(given)) throw unfit(given, 'which is not a field id');
    return Number(given);
  },
};

/** One of a set of words that is too likely to grow to be an enum. */
export function word<Word extends string>(words: readonly Word[], noun: string): Mapping<Word, string> {
  const check = (given: unknown) => {
    if (typeof given !== 'string') throw notA('text', given);
    const found = words.find((known) => known === given);
    if (found === undefined) throw unfit(given, `which is not a ${noun}`);
    return found;
  };
  return { toWire: check, fromWire: check };
}
