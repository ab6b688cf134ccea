import type { ExpandMenu } from '@redress/model';
import { z } from 'zod';
import { valuesIn } from './entry-input.js';
import { isObject, memberOf, shaped, type ExactJson } from './json-body.js';

export const expandRequest = z.object({
  name: z.string().min(1),
  qualification_substitute_info: z
    .object({
      form_name: z.string().nullish().describe('The form in which the menu is opened.'),
      field_values: z.record(z.string(), z.unknown()).nullish().describe("That form's values, by field id or name."),
      keyword_values: z.record(z.string(), z.union([z.string(), z.number()])).nullish(),
    })
    .nullish(),
});

export function expansionIn(json: ExactJson): ExpandMenu {
  const { name, qualification_substitute_info: info } = shaped(expandRequest, json);
  const schema = info?.form_name ?? '';
  const values = memberOf(memberOf(json, 'qualification_substitute_info'), 'field_values');
  const keywords = Object.entries(info?.keyword_values ?? {}).map(
    ([keyword, value]) => [keyword.replaceAll('$', '').toUpperCase(), String(value)] as const,
  );
  return {
    name,
    schema: schema === '' ? undefined : schema,
    values: valuesIn(isObject(values) ? Object.entries(values) : [], schema),
    keywords: Object.fromEntries(keywords),
  };
}
