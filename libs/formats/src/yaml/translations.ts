import {
  eventKinds,
  translationActions,
  translationDefaults as usual,
  type EventCondition,
  type FieldTemplate,
  type Translation,
} from '@redress/model';
import { described, helpText } from './described.js';
import { converted, pairs, some, type Form } from './forms.js';
import { search } from './formulas.js';
import { fieldName } from './names.js';
import { schemaNamed, within, type Place } from './place.js';
import { optional, record, required, usually } from './records.js';
import { flag, integer, text, word } from './scalars.js';

const severalPatterns = some(text);

const patterns: Form<readonly string[]> = {
  ...severalPatterns,
  write: (all, place) => (all.length === 1 ? text.write(all[0] ?? '', place) : severalPatterns.write(all, place)),
};

const conditions = converted(
  pairs(text, patterns),
  (entries): readonly EventCondition[] => entries.map(([part, patterns]) => ({ part, patterns })),
  (all) => all.map(({ part, patterns }) => [part, patterns] as const),
);

const templates = converted(
  pairs(fieldName, text),
  (entries): readonly FieldTemplate[] => entries.map(([field, template]) => ({ field, template })),
  (all) => all.map(({ field, template }) => [field, template] as const),
);

const inSchema = ({ schema }: Partial<Translation>, place: Place) => within(place, schemaNamed(place, schema));

export const translation = record<Translation>(
  {
    name: required(text, 'translation'),
    helpText,
    enabled: usually(usual.enabled, flag),
    order: usually(usual.order, integer),
    event: required(word(...eventKinds)),
    conditions: usually(usual.conditions, conditions, 'when'),
    action: usually(usual.action, word(...translationActions)),
    schema: usually(usual.schema, text),
    key: usually(usual.key, text),
    values: usually(usual.values, templates, 'set'),
    countField: optional(fieldName, 'countIn'),
    repeatValues: usually(usual.repeatValues, templates, 'onRepeat'),
    openQualification: optional(search, 'openWhile'),
    ...described,
  },
  { values: inSchema, countField: inSchema, repeatValues: inSchema, openQualification: inSchema },
);
