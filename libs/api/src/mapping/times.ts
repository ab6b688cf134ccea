import { ranges } from '@redress/model';
import type { Timestamp } from '../generated/google/protobuf/timestamp.js';
import { at, missing, unfit, type Mapping } from './mapping.js';
import { int64, wholeNumber } from './scalars.js';

const millisecondsPerDay = 86_400_000;

export const timestamp: Mapping<number, Timestamp> = {
  toWire: (seconds) => ({ seconds: int64.toWire(seconds), nanos: 0 }),
  fromWire(wire) {
    if (!wire) throw missing();
    if (wire.nanos !== 0) at('nanos', (nanos) => wholeNumber(nanos, 0, 999_999_999), wire.nanos);
    return int64.fromWire(wire.seconds);
  },
};

/** Days since 1970 as "YYYY-MM-DD". */
export const dateText = (days: number): string => new Date(days * millisecondsPerDay).toISOString().slice(0, 10);

/** Seconds since midnight as "HH:MM:SS". */
export const timeOfDayText = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 19);

export const date: Mapping<number, string> = {
  toWire: (days) => dateText(wholeNumber(days, ranges.date.min, ranges.date.max)),
  fromWire(text = '') {
    const parsed = new Date(/^\d{4}-\d\d-\d\d$/.test(text) ? text : NaN);
    // The parser rolls 30 February over into March.
    if (parsed.getUTCDate() !== Number(text.slice(8))) throw unfit(text, 'which is not a date written as YYYY-MM-DD');
    return parsed.getTime() / millisecondsPerDay;
  },
};

export const timeOfDay: Mapping<number, string> = {
  toWire: (seconds) => timeOfDayText(wholeNumber(seconds, 0, ranges.timeOfDay.max)),
  fromWire(text = '') {
    if (!/^([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/.test(text)) {
      throw unfit(text, 'which is not a time of day written as HH:MM:SS');
    }
    return Date.parse(`1970-01-01T${text}Z`) / 1000;
  },
};

const secondsPerDay = 86_400;

/** Seconds since midnight as "HH:MM", or as "HH:MM:SS" if need be. The end of the day is "24:00". */
export const clockText = (seconds: number): string =>
  seconds === secondsPerDay ? '24:00' : timeOfDayText(seconds).replace(/:00$/, '');

export const clockTime: Mapping<number, string> = {
  toWire: (seconds) => clockText(wholeNumber(seconds, 0, secondsPerDay)),
  fromWire(text = '') {
    if (!/^(([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?|24:00(:00)?)$/.test(text)) {
      throw unfit(text, 'which is not a time from 00:00 to 24:00, written as HH:MM or HH:MM:SS');
    }
    return Date.parse(`1970-01-01T${text}Z`) / 1000;
  },
};
