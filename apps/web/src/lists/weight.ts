import { parseQualification } from '@redress/language';
import { collecting, weightField, type Field, type Qualification, type Schema, type SortKey } from '@redress/model';
import { searchScope } from './criteria.js';
import type { PagesState } from './entry-pages.js';

export const weightColumn: Field = { ...weightField, name: 'Weight' };

export const heaviestFirst: SortKey = { field: weightField.id, descending: true };

export const withoutWeight = (sort: readonly SortKey[]): SortKey[] =>
  sort.filter(({ field }) => field !== weightField.id);

/** A search that the index did not answer has none. */
export const hasWeights = ({ pages }: PagesState): boolean =>
  [...pages.values()].some(({ rows }) => rows.some(({ values }) => values.get(String(weightField.id))));

function asksForWords(schema: Schema, term: Qualification | undefined): boolean {
  if (term?.kind === 'and' || term?.kind === 'or') return term.terms.some((it) => asksForWords(schema, it));
  if (term?.kind !== 'comparison' || term.operator !== 'LIKE' || term.left.kind !== 'field') return false;
  const type = schema.find(term.left.fieldId)?.type;
  return type !== undefined && 'fullText' in type && type.fullText === true;
}

/** Whether a search gives its matches a weight, if the full-text index answers it. */
export const isWeighed = (schema: Schema, qualification = ''): boolean =>
  qualification !== '' &&
  asksForWords(
    schema,
    collecting([], () => parseQualification(qualification, searchScope(schema))),
  );
