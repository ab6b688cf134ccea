import {
  character,
  excerpt,
  integer,
  limits,
  quote,
  refusal,
  refuseOnError,
  type CurrencyValue,
  type InputValue,
  type Message,
} from '@redress/model';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { z } from 'zod';
import { Digits, isObject, type ExactJson } from './json-body.js';

const seconds = z
  .string()
  .max(40)
  .transform((text) => Math.floor(DateTime.fromISO(text, { zone: 'utc' }).toSeconds()))
  .pipe(z.int());
const visit = z.object({ user: z.string(), timestamp: seconds });
const diaryItem = visit.extend({ text: z.string() });

/** Past this many places either side of the point, no decimal field holds a number, and only a real can. */
const widestDecimal = 100;

function numberOf({ text }: Digits): InputValue | undefined {
  const number = Number(text);
  if (!Number.isFinite(number)) return undefined;
  if (!/e/i.test(text)) {
    return /^-?\d+$/.test(text) && Number.isSafeInteger(number)
      ? integer(number + 0)
      : { type: 'decimal', value: text };
  }
  const exact = new Decimal(text);
  return Math.abs(exact.e) > widestDecimal ? { type: 'real', value: number } : numberOf(new Digits(exact.toFixed()));
}

/** Stops at the first item that does not fit, as a body can hold millions. */
function allAs<Item>(shape: z.ZodType<Item>, items: readonly unknown[]): Item[] | undefined {
  const read: Item[] = [];
  for (const item of items) {
    const { success, data } = shape.safeParse(item);
    if (!success) return undefined;
    read.push(data);
  }
  return read.length > 0 ? read : undefined;
}

/** In plain digits, from a number or a string. */
function amountOf(json: ExactJson | undefined): string | undefined {
  const text = json instanceof Digits ? json.text : json;
  const number = typeof text === 'string' && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) && numberOf(new Digits(text));
  return number && (number.type === 'integer' || number.type === 'decimal') ? String(number.value) : undefined;
}

const currencyTerms = z.object({ currency: z.string().nullish(), conversionDate: seconds.nullish() });

/** Without a code, the server takes the field's own. */
function currencyOf(json: Readonly<Record<string, ExactJson>>): CurrencyValue | null | undefined {
  if (json.decimal === null) return null;
  const amount = amountOf(json.decimal);
  const terms = currencyTerms.safeParse(json).data;
  const others = json.functionalValues ?? {};
  if (amount === undefined || !terms || !isObject(others)) return undefined;

  const functional = [];
  for (const [code, given] of Object.entries(others)) {
    const other = amountOf(given);
    if (other !== undefined) functional.push({ code, amount: other });
    else if (given !== null) return undefined;
  }
  const conversionTime = terms.conversionDate ?? undefined;
  return { type: 'currency', amount, code: terms.currency ?? '', conversionTime, functional };
}

/** Diaries and status histories are read too, so that the server can judge an entry that is sent back whole. */
function valueOf(json: ExactJson): InputValue | undefined {
  if (json === null || json === '') return null;
  if (typeof json === 'boolean') return undefined;
  if (typeof json === 'string') return character(json);
  if (json instanceof Digits) return numberOf(json);
  if (Array.isArray(json)) {
    const items = allAs(diaryItem, json)?.map(({ user, timestamp, text }) => ({ user, time: timestamp, text }));
    return items && { type: 'diary', items };
  }
  if ('decimal' in json && !isObject(json.decimal)) return currencyOf(json);
  const labels = Object.keys(json);
  const visits = allAs(visit, Object.values(json))?.map(({ user, timestamp }, index) => ({
    status: 0,
    label: labels[index],
    user,
    time: timestamp,
  }));
  return visits && { type: 'statusHistory', visits };
}

function unfit(schema: string, field: string, json: ExactJson) {
  const subject = { schema: excerpt(schema), field: excerpt(field) };
  const start = `The value for field ${quote(field)} of schema ${quote(schema)}`;
  if (json instanceof Digits) {
    const value = excerpt(json.text);
    return refusal('outsideLimits', `${start} is ${value}, which is too large for any field.`, { ...subject, value });
  }
  const fault = Array.isArray(json)
    ? 'is an array, but not a diary of items with a user, a timestamp and a text'
    : isObject(json)
      ? 'is an object, but neither a status history nor money such as {"decimal": 9.95, "currency": "EUR"}'
      : `must be a string, a number or null, not ${String(json)}`;
  return refusal('wrongType', `${start} ${fault}.`, subject);
}

/** More than a schema's stored fields, since display-only ones take values too. */
const mostValues = 10 * limits.storedFields;

/** The gateway knows no field types: the server reads each string by the type of its field. */
export function valuesIn(members: readonly (readonly [string, ExactJson])[], schema: string): Map<string, InputValue> {
  if (members.length > mostValues) throw refusal('pastLimit', `A request can hold values for ${mostValues} fields.`);

  const problems: Message[] = [];
  const values = new Map<string, InputValue>();
  for (const [field, member] of members) {
    const value = valueOf(member);
    if (value === undefined) problems.push(...unfit(schema, field, member).messages);
    else values.set(field, value);
  }
  refuseOnError(problems);
  return values;
}
