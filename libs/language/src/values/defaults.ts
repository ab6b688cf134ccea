import {
  error,
  refusal,
  Refusal,
  valueTypeOf,
  type Field,
  type FieldDefault,
  type Keyword,
  type Locale,
  type Message,
  type Schema,
} from '@redress/model';
import { keywordType } from '../keywords.js';
import { canConvert } from './convert.js';
import { convertForField } from './field-values.js';
import { isNumber, isScalar, isTemporal, scalarTypeOf, typeNames } from './types.js';

function keywordFits(keyword: Keyword, field: Field, inWorkflow: boolean): boolean {
  const type = valueTypeOf(field);
  if (type === undefined || type === 'statusHistory' || type === 'currency' || type === 'attachment') return false;
  const from = keywordType(keyword);
  const to = scalarTypeOf(type);
  if (from !== 'character') return canConvert(from, to) && (inWorkflow || !isTemporal(from) || !isNumber(to));
  return to === 'character' || (to === 'selection' && (keyword === 'WEEKDAY' || keyword === 'OPERATION'));
}

export function keywordMismatch(
  keyword: Keyword,
  schema: Schema,
  field: Field,
  inWorkflow: boolean,
): Message | undefined {
  if (keywordFits(keyword, field, inWorkflow)) return undefined;
  return error(
    'wrongType',
    `The keyword $${keyword}$ is ${typeNames[keywordType(keyword)]}, which ${schema.mention(field)} cannot hold.`,
    schema.subject(field, `$${keyword}$`),
  );
}

/** A default as it is stored with its field, or a refusal. */
export function convertDefault(given: FieldDefault, schema: Schema, field: Field, locale: Locale): FieldDefault {
  if (given.kind === 'value') {
    const value = convertForField(given.value, schema, field, locale);
    if (value === given.value) return given;
    return { kind: 'value', value: isScalar(value) || value?.type === 'currency' ? value : null };
  }
  if (given.keyword === 'DEFAULT') {
    throw refusal(
      'defaultKeywordNotAllowed',
      `The keyword $DEFAULT$ cannot be the default of ${schema.mention(field)}.`,
      schema.subject(field, '$DEFAULT$'),
    );
  }
  const mismatch = keywordMismatch(given.keyword, schema, field, false);
  if (mismatch) throw new Refusal([mismatch]);
  return given;
}
