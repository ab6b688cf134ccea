import { refusal } from '@redress/model';
import { z } from 'zod';
import { parseJson, type Json, type JsonObject } from '../http/json.js';

/** A number as it was written. */
export class Digits {
  constructor(readonly text: string) {}
}

export type ExactJson = Json<Digits>;

export const isObject = (json: ExactJson | undefined): json is JsonObject<Digits> =>
  typeof json === 'object' && json !== null && !Array.isArray(json) && !(json instanceof Digits);

export const memberOf = (json: ExactJson | undefined, key: string): ExactJson | undefined =>
  isObject(json) ? json[key] : undefined;

/** An empty body is null. */
export const exactJsonIn = (body: Buffer): ExactJson =>
  body.length === 0 ? null : parseJson(body, (text) => new Digits(text));

/** Some clients write every value as a string. */
export const flag = z.union([z.boolean(), z.stringbool()], 'must be true or false').nullish();

/** For the parts of a body that hold no values of fields. Zod reports every fault, so these stay small. */
const mostMembers = 20_000;

function plain(root: ExactJson | undefined): unknown {
  let members = 0;
  const convert = (json: ExactJson | undefined): unknown => {
    if (++members > mostMembers) throw refusal('pastLimit', `The body has more than ${mostMembers} members.`);
    if (json instanceof Digits) return Number(json.text);
    if (Array.isArray(json)) return json.map(convert);
    return isObject(json) ? Object.fromEntries(Object.entries(json).map(([key, it]) => [key, convert(it)])) : json;
  };
  return convert(root);
}

/** Checks a body against its shape. The refusal quotes no value, as one may be a password. */
export function shaped<Shape>(shape: z.ZodType<Shape>, json: ExactJson | undefined): Shape {
  const { success, data, error } = shape.safeParse(plain(json));
  if (success) return data;
  const faults = error.issues.slice(0, 5).map(({ path, message }) => `${path.join('.') || 'the whole'} (${message})`);
  throw refusal('badRequest', `These parts of the body are wrong: ${faults.join('; ')}.`);
}
