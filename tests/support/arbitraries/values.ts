import { keywords, ranges } from '@redress/model';
import fc from 'fast-check';
import { among, anyText, decimal, int, on, shape, size, some, text, time } from './basics.js';

const typed = (type, value, sometimes = {}) => shape({ type: among(type), value }, sometimes);
export const scalar = (characters, real) =>
  fc.oneof(
    typed('integer', fc.maxSafeInteger()),
    typed('real', real),
    typed('decimal', decimal),
    typed('character', characters),
    typed('selection', int, { label: text }),
    typed('time', fc.maxSafeInteger()),
    typed('date', fc.integer(ranges.date)),
    typed('timeOfDay', fc.integer(ranges.timeOfDay)),
    among(null),
  );
export const diary = some(shape({ user: text, time, text }));
export const attachment = shape({ type: among('attachment'), name: text, bytes: size, contentId: text });
export const currency = shape(
  { type: among('currency'), amount: decimal, code: text, functional: some(shape({ code: text, amount: decimal })) },
  { conversionTime: time },
);
export const value = fc.oneof(
  { arbitrary: scalar(anyText, fc.double()), weight: 6 },
  { arbitrary: fc.oneof(attachment, currency), weight: 2 },
  { arbitrary: shape({ type: among('diary'), items: diary }), weight: 1 },
  {
    arbitrary: shape({
      type: among('statusHistory'),
      visits: some(shape({ status: int, user: text, time }, { label: text })),
    }),
    weight: 1,
  },
);
export const keyword = among(...keywords);
const mapOf = (item) => some(fc.tuple(text, item)).map((pairs) => new Map(pairs));
export const inputValues = mapOf(fc.oneof(value, shape({ type: among('keyword'), keyword })));
export const entry = shape({ id: text, version: size, values: mapOf(value) }, { description: text });
export const projection = shape({ fields: fc.oneof(among('all'), some(text)) }, { keyById: on });
