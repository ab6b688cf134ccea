import { ranges } from '@redress/model';
import fc from 'fast-check';

/** Every key of `always` is there, and any of `sometimes`. */
export const shape = (always, sometimes = {}) =>
  fc.record({ ...always, ...sometimes }, { requiredKeys: Object.keys(always), noNullPrototype: true });
export const some = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
export const among = (...words) => fc.constantFrom(...words);
export const kind = (name, always = {}, sometimes = {}) => shape({ kind: among(name), ...always }, sometimes);

export const anyText = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 40 }),
  among('__proto__', '\uFEFFa', '\uFFFD', ''),
);
export const text = anyText.filter((given) => !given.includes('\0'));
export const name = text.filter(Boolean);
export const flag = fc.boolean();
export const on = among(true);
export const int = fc.integer();
export const size = fc.nat();
export const time = fc.integer(ranges.time);
export const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
export const decimal = fc.stringMatching(/^-?\d{1,30}(\.\d{1,8})?$/);
export const positive = fc.integer({ min: 1 });

export const messageType = among('note', 'warning', 'error');
export const messages = some(
  shape({ type: messageType, number: int, text }, { schema: text, field: text, value: text }),
);
export const answer = (always = {}, sometimes = {}) => shape({ ...always, messages }, sometimes);
export const paging = { pageSize: size, pageToken: name };
export const page = (always, sometimes = {}) => answer(always, { ...sometimes, nextPageToken: name });
