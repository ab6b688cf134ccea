import { dateText, timeOfDayText } from '@redress/api';
import {
  collecting,
  excerpt,
  quote,
  refusal,
  refuseOnError,
  type AttachmentValue,
  type CurrencyValue,
  type Entry,
  type InputValue,
  type InputValues,
  type Keyword,
  type Message,
  type Value,
} from '@redress/model';

export interface PlainVisit<Time = Date> {
  readonly user: string;
  readonly time: Time;
}

export interface PlainDiaryItem<Time = Date> extends PlainVisit<Time> {
  readonly text: string;
}

/**
 * What a field holds. Text stands for characters, decimals, the labels of selections, dates ("YYYY-MM-DD") and times
 * of day ("HH:MM:SS"). A status history is an object by label. Currency and attachment values are the model's.
 */
export type PlainValue =
  null | string | number | Date | PlainDiaryItem[] | Record<string, PlainVisit> | CurrencyValue | AttachmentValue;

/**
 * The server reads text by the field's type. A value of the model is taken as it is, and undefined is left out. A time
 * in a diary or a status history can also be ISO 8601 text with an offset.
 */
export type PlainInput =
  | undefined
  | string
  | number
  | Date
  | { readonly keyword: Keyword }
  | readonly PlainDiaryItem<Date | string>[]
  | Readonly<Record<string, PlainVisit<Date | string>>>
  | InputValue;

/** By field name or id. */
export type PlainInputs = Readonly<Record<string, PlainInput>> | ReadonlyMap<string | number, PlainInput>;

export interface PlainEntry {
  readonly id: string;
  readonly version: number;
  readonly values: Record<string, PlainValue>;
  /** In lists only: the schema's list fields as one line. */
  readonly description?: string;
}

export const dateOf = (seconds: number): Date => new Date(seconds * 1000);

export const secondsOf = (date: Date): number => Math.floor(date.getTime() / 1000);

export function plainValue(value: Value): PlainValue {
  switch (value?.type) {
    case undefined:
      return null;
    case 'character':
    case 'integer':
    case 'real':
    case 'decimal':
      return value.value;
    case 'selection':
      return value.label ?? value.value;
    case 'time':
      return dateOf(value.value);
    case 'date':
      return dateText(value.value);
    case 'timeOfDay':
      return timeOfDayText(value.value);
    case 'currency':
    case 'attachment':
      return value;
    case 'diary':
      return value.items.map(({ user, time, text }) => ({ user, time: dateOf(time), text }));
    case 'statusHistory':
      return Object.fromEntries(
        value.visits.map(({ status, label, user, time }) => [label ?? status, { user, time: dateOf(time) }]),
      );
  }
}

export function plainEntry(entry: Entry): PlainEntry {
  const pairs: [string, PlainValue][] = [];
  for (const [field, value] of entry.values) pairs.push([field, plainValue(value)]);
  // Unlike an assignment, this makes `__proto__` a key like any other.
  return { ...entry, values: Object.fromEntries(pairs) };
}

const isRecord = (given: unknown): given is Record<string, unknown> =>
  Object.prototype.toString.call(given) === '[object Object]';

const isoTime = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:?\d\d)$/;

function modelValue(given: unknown, refuse: (problem: string) => never): InputValue {
  if (typeof given === 'string') return { type: 'character', value: given };
  if (typeof given === 'number') return { type: Number.isSafeInteger(given) ? 'integer' : 'real', value: given };
  if (given === null) return null;

  const seconds = (date: Date) => (Number.isNaN(date.getTime()) ? refuse('holds an invalid date') : secondsOf(date));
  const stamped = (item: unknown) => {
    const { user, time, text } = isRecord(item) ? item : {};
    const date = typeof time === 'string' && isoTime.test(time) ? new Date(time) : time;
    if (typeof user !== 'string' || !(date instanceof Date)) {
      return refuse('has an item without a user and a time, which a diary or a status history needs');
    }
    return { user, time: seconds(date), text: text as string };
  };

  if (given instanceof Date) return { type: 'time', value: seconds(given) };
  if (Array.isArray(given)) return { type: 'diary', items: given.map(stamped) };
  if (!isRecord(given)) return refuse('must be text, a number, a Date, null, a keyword, a diary or a status history');
  // The codec checks the rest of these two.
  if (typeof given.type === 'string') return given as InputValue;
  if (typeof given.keyword === 'string') return { type: 'keyword', keyword: given.keyword as Keyword };
  return {
    type: 'statusHistory',
    visits: Object.entries(given).map(([label, visit]) => ({ ...stamped(visit), status: 0, label })),
  };
}

export function modelValues(schema: string, inputs: PlainInputs): InputValues {
  if (!(inputs instanceof Map) && !isRecord(inputs)) {
    throw refusal('badRequest', 'The values must be an object or a Map, by field name or id.');
  }
  const values = new Map<string, InputValue>();
  const problems: Message[] = [];
  const pairs: Iterable<[string | number, unknown]> = inputs instanceof Map ? inputs : Object.entries(inputs);

  for (const [key, given] of pairs) {
    if (given === undefined) continue;
    const field = String(key);
    const refuse = (problem: string) => {
      const text = `The value for field ${quote(field)} of schema ${quote(schema)} ${problem}.`;
      throw refusal('wrongType', text, { schema: excerpt(schema), field: excerpt(field) });
    };
    collecting(problems, () => values.set(field, modelValue(given, refuse)));
  }
  refuseOnError(problems);
  return values;
}
