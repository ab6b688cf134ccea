import { translationDefaults as usual, type FieldTemplate, type Translation } from '@redress/model';
import type { Attributes } from './attributes.js';
import * as codes from './codes.js';
import { readDescribed } from './described.js';
import { counts, flags } from './numbers.js';
import { qualificationIn } from './qualifications.js';
import { known, unpack, type Tokens } from './tokens.js';

const readTemplate = (tokens: Tokens): FieldTemplate => ({ field: tokens.integer(counts), template: tokens.string() });

export function readTranslation(attributes: Attributes): Translation {
  const listed = <Item>(label: string, read: (tokens: Tokens) => Item): Item[] => {
    const line = attributes.take(label);
    return line ? unpack(line, (tokens) => tokens.list(() => read(tokens))) : [];
  };
  const code = <Name extends string>(label: string, list: codes.Codes<Name>, otherwise: Name) =>
    known(list, attributes.integer(label, counts) ?? list.of[otherwise], label);
  const countField = attributes.integer('count-field', counts);
  const openQualification = qualificationIn(attributes.take('open-qual'), 'search');

  return {
    enabled: (attributes.integer('enable', flags) ?? 1) === 1,
    order: attributes.integer('order', counts) ?? usual.order,
    event: code('event-kind', codes.eventKinds, usual.event),
    conditions: listed('event-match', (tokens) => ({
      part: tokens.string(),
      patterns: tokens.list(() => tokens.string()),
    })),
    action: code('event-action', codes.translationActions, usual.action),
    schema: attributes.text('schema-name'),
    key: attributes.text('event-key'),
    values: listed('event-values', readTemplate),
    ...(countField !== undefined && { countField }),
    repeatValues: listed('repeat-values', readTemplate),
    ...(openQualification && { openQualification }),
    ...readDescribed(attributes, attributes.required('name').value),
  };
}
