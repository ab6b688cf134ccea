import { foldCase } from '@redress/language';
import {
  character,
  choicesOf,
  coreFields,
  integer,
  textIn,
  type ComparisonOperator,
  type Field,
  type Qualification,
  type ScalarValue,
} from '@redress/model';
import { literalPattern } from './query-by-example.js';

const phraseOrWord = /"([^"]*)"?|[^\s"]+/g;
const syntax = /[=<>]|\bLIKE\s*'|^[\s(!]*(NOT\b[\s(]*)?('|\$\p{L})/iu;

/** Whether a text is words to look for, and no attempt at a qualification. Anything can stand between double quotes. */
export const isPlainWords = (text: string): boolean => !syntax.test(text.replace(/"[^"]*"?/g, '""'));

const compare = ({ id }: Field, operator: ComparisonOperator, value: ScalarValue): Qualification => ({
  kind: 'comparison',
  operator,
  left: { kind: 'field', fieldId: id, source: 'entry' },
  right: { kind: 'value', value },
});

const joined = (kind: 'and' | 'or', terms: Qualification[]) => (terms.length > 1 ? { kind, terms } : terms[0]);

/** `12`, `#12` and `hd12` all mean `HD000012`. */
function idsFor(field: Field, word: string): string[] {
  const prefix = (field.default?.kind === 'value' ? textIn(field.default.value) : undefined) ?? '';
  const length = (field.type.kind === 'character' ? field.type.maxLength : undefined) ?? 0;
  const rest = foldCase(word).startsWith(foldCase(prefix)) ? word.slice(prefix.length) : word;
  const digits = /^#?(\d+)$/.exec(rest)?.[1];
  const padded = digits === undefined ? [] : [prefix + digits.padStart(length - prefix.length, '0')];
  return [...new Set([...padded, word])];
}

function termsFor(field: Field, word: string): Qualification[] {
  if (field.id === coreFields.entryId) return idsFor(field, word).map((id) => compare(field, '=', character(id)));
  if (field.type.kind === 'character') return [compare(field, 'LIKE', character(`%${literalPattern(word)}%`))];
  if (field.type.kind === 'integer') return /^\d{1,9}$/.test(word) ? [compare(field, '=', integer(Number(word)))] : [];
  return choicesOf(field)
    .filter(({ label }) => foldCase(label) === foldCase(word))
    .map(({ label }) => compare(field, '=', character(label)));
}

/**
 * Finds the entries that have each word, or quoted phrase, in one of `fields`, in any case: within a text, or as a whole
 * label, integer or entry id. Undefined if there are no words. Give it field 1, which any word can be compared with.
 */
export function qualificationFromWords(fields: readonly Field[], text: string): Qualification | undefined {
  const words = Array.from(text.matchAll(phraseOrWord), ([word, phrase]) => phrase ?? word).filter(Boolean);
  const anywhere = (word: string) => fields.flatMap((field) => termsFor(field, word));
  return joined(
    'and',
    words.flatMap((word) => joined('or', anywhere(word)) ?? []),
  );
}
