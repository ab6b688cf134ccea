import { quote, type FieldTemplate, type Translation } from '@redress/model';
import type { Wording } from './wording.js';

export function translationFacts(translation: Translation, wording: Wording) {
  const { conditions, schema, key, countField, openQualification } = translation;
  const own = wording.within(schema);
  const settings = (templates: readonly FieldTemplate[]) =>
    templates.map(({ field, template }) => `${own.field(field)} = ${template}`).join('\n');
  return {
    When: conditions.map(({ part, patterns }) => `${part} is ${patterns.map(quote).join(' or ')}`).join('\n'),
    Key: key,
    Sets: settings(translation.values),
    'Counts in': countField === undefined ? '' : own.field(countField),
    'On a repeat': settings(translation.repeatValues),
    'Open while': wording.search(schema, openQualification),
  };
}
