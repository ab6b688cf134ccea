import { isUtf8 } from 'node:buffer';
import { excerpt, quote, refusal } from '@redress/model';
import type { FastifyRequest } from 'fastify';
import { printParseErrorCode, visit } from 'jsonc-parser';

export type Json<Num> = null | boolean | string | Num | Json<Num>[] | JsonObject<Num>;
export interface JsonObject<Num> {
  [key: string]: Json<Num>;
}

/** Deeper than any qualification within the limits, and well short of the stack. */
export const deepestJson = 1000;

export function bodyOf({ body }: FastifyRequest): Buffer {
  if (body === undefined) return Buffer.alloc(0);
  if (Buffer.isBuffer(body)) return body;
  throw refusal('badRequest', 'This call takes neither a stream of requests nor a multipart body.');
}

/** `JSON.parse` would round numbers, and drop all but the last of a repeated key. */
export function parseJson<Num>(bytes: Buffer, numberFrom: (digits: string) => Num): Json<Num> {
  if (!isUtf8(bytes)) throw refusal('badRequest', 'The body is not UTF-8.');
  const text = bytes.toString().replace(/^\uFEFF/, '');
  const top: Json<Num>[] = [];
  const open: (Json<Num>[] | JsonObject<Num>)[] = [];
  let key = '';

  function add(value: Json<Num>) {
    const holder = open.at(-1) ?? top;
    if (Array.isArray(holder)) holder.push(value);
    else if (Object.hasOwn(holder, key)) throw givenTwice(key);
    // Not an assignment, because a field can be called `__proto__`.
    else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
  }

  function begin(holder: Json<Num>[] | JsonObject<Num>) {
    add(holder);
    if (open.push(holder) > deepestJson)
      throw refusal('pastLimit', `The body is nested more than ${deepestJson} deep.`);
  }

  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => void (key = name),
      onLiteralValue: (value: string | number | boolean | null, offset, length) =>
        add(typeof value === 'number' ? numberFrom(text.slice(offset, offset + length)) : value),
      onError(code, _offset, _length, line, column) {
        const fault = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
        const where = `line ${line + 1}, column ${column + 1}`;
        throw refusal('badRequest', `The body is not valid JSON: ${fault.toLowerCase()} at ${where}.`);
      },
    },
    { disallowComments: true },
  );
  return top[0] ?? null;
}

const givenTwice = (key: string) =>
  refusal('fieldGivenTwice', `The body gives ${quote(key)} twice in one object.`, { field: excerpt(key) });
