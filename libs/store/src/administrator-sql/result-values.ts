import { character, integer, ranges, time, type Value } from '@redress/model';
import pg from 'pg';

const { BOOL, INT2, INT4, INT8, NUMERIC, FLOAT4, FLOAT8, DATE, TIME, TIMESTAMP, TIMESTAMPTZ } = pg.types.builtins;

type Reader = (text: string) => Value | undefined;

const decimal: Reader = (value) => (/^-?\d/.test(value) ? { type: 'decimal', value } : undefined);
const real: Reader = (text) => (Number.isFinite(Number(text)) ? { type: 'real', value: Number(text) } : undefined);
const whole: Reader = (text) =>
  Number(text) >= ranges.integer.min && Number(text) <= ranges.integer.max ? integer(Number(text)) : decimal(text);

function secondsOf(text: string): number | undefined {
  const [, day, clock = '00:00:00'] = /^(\d{4}-\d\d-\d\d)(?: (\d\d:\d\d:\d\d)(?:\.\d+)?(?:\+00)?)?$/.exec(text) ?? [];
  return day === undefined ? undefined : Date.parse(`${day}T${clock}Z`) / 1000;
}

const fromSeconds =
  (make: (seconds: number) => Value, prefix = ''): Reader =>
  (text) => {
    const seconds = secondsOf(prefix + text);
    return seconds === undefined ? undefined : make(seconds);
  };

const readers = new Map<number, Reader>([
  [BOOL, (text) => integer(text === 't' ? 1 : 0)],
  [INT2, whole],
  [INT4, whole],
  [INT8, whole],
  [NUMERIC, decimal],
  [FLOAT4, real],
  [FLOAT8, real],
  [TIMESTAMP, fromSeconds(time)],
  [TIMESTAMPTZ, fromSeconds(time)],
  [DATE, fromSeconds((seconds) => ({ type: 'date', value: seconds / 86_400 }))],
  [TIME, fromSeconds((seconds) => ({ type: 'timeOfDay', value: seconds % 86_400 }), '1970-01-01 ')],
]);

/** Reads cells as values. What has no type of ours, such as JSON or infinity, is text as PostgreSQL writes it. */
export const resultTypes = {
  getTypeParser:
    (typeId: number) =>
    (text: string): Value =>
      readers.get(typeId)?.(text) ?? character(text),
};
