import {
  character,
  excerpt,
  integer,
  limits,
  quote,
  refusal,
  refuseOnError,
  type InputValue,
  type InputValues,
  type Message,
} from '@redress/model';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { z } from 'zod';
import { parseJson, type Json, type JsonObject } from '../http/json.js';

class Digits {
  constructor(readonly text: string) {}
}

const isObject = (json: Json<Digits> | undefined): json is JsonObject<Digits> =>
  typeof json === 'object' && json !== null && !Array.isArray(json) && !(json instanceof Digits);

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

/** Diaries and status histories are read too, so that the server can judge an entry that is sent back whole. */
function valueOf(json: Json<Digits>): InputValue | undefined {
  if (json === null || json === '') return null;
  if (typeof json === 'boolean') return undefined;
  if (typeof json === 'string') return character(json);
  if (json instanceof Digits) return numberOf(json);
  if (Array.isArray(json)) {
    const items = allAs(diaryItem, json)?.map(({ user, timestamp, text }) => ({ user, time: timestamp, text }));
    return items && { type: 'diary', items };
  }
  const labels = Object.keys(json);
  const visits = allAs(visit, Object.values(json))?.map(({ user, timestamp }, index) => ({
    status: 0,
    label: labels[index],
    user,
    time: timestamp,
  }));
  return visits && { type: 'statusHistory', visits };
}

function unfit(schema: string, field: string, json: Json<Digits>) {
  const subject = { schema: excerpt(schema), field: excerpt(field) };
  const start = `The value for field ${quote(field)} of schema ${quote(schema)}`;
  if (json instanceof Digits) {
    const value = excerpt(json.text);
    return refusal('outsideLimits', `${start} is ${value}, which is too large for any field.`, { ...subject, value });
  }
  const kind = typeof json === 'boolean' ? String(json) : Array.isArray(json) ? 'an array' : 'an object';
  return refusal('wrongType', `${start} must be a string, a number or null, not ${kind}.`, subject);
}

/** More than a schema's stored fields, since display-only ones take values too. */
const mostValues = 10 * limits.storedFields;

/** The gateway knows no field types: the server reads each string by the type of its field. */
export function valuesIn(body: Buffer, schema: string): InputValues {
  const json = body.length === 0 ? null : parseJson(body, (text) => new Digits(text));
  const given = isObject(json) && Object.keys(json).length > 0 ? json.values : json;
  if (!isObject(given))
    throw refusal('badRequest', 'The body must be JSON of the form {"values": {"Field": "value"}}.');
  const members = Object.entries(given);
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
