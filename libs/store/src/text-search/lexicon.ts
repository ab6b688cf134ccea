import { capitalsMark, foldCase, stemMark, type Pattern, type SearchTerm } from '@redress/language';
import { refusal, type CallContext, type Field, type Schema } from '@redress/model';
import type { Work } from '../connections/work.js';
import { fullTextTablesOf } from '../full-text/index-tables.js';
import { Parameters } from '../sql/parameters.js';
import { patternSql } from '../sql/text-matching.js';

/** A field of a regular schema that is marked for full text. */
export interface Home {
  readonly schema: Schema;
  readonly field: Field;
}

export const tablesAt = ({ schema, field }: Home) => fullTextTablesOf(schema.id, field.id);

/** What the database knows of the indexes and of a search's words. */
export interface Lexicon {
  readonly caseSensitive: boolean;
  isComplete(home: Home): boolean;
  /** A word has several while a new language is taken up. */
  stemsOf(folded: string): readonly string[];
}

const lexiconSql = `
  SELECT ARRAY(SELECT schema_id || ' ' || field_id FROM redress.fulltext_indexes WHERE usable AND schema_id = ANY ($1)),
    ARRAY(SELECT ARRAY[word, redress.fulltext_stem(language, word)] FROM unnest($2::text[]) word,
      (SELECT DISTINCT unnest(languages) FROM redress.fulltext_indexes WHERE schema_id = ANY ($1)) l (language))`;

export async function readLexicon(
  work: Work,
  context: CallContext,
  homes: readonly Home[],
  terms: readonly SearchTerm[],
  caseSensitive: boolean,
): Promise<Lexicon> {
  const schemaIds = new Set(homes.map(({ schema }) => schema.id));
  const words = new Set(terms.flat(2).flatMap((slot) => (slot.kind === 'word' ? foldCase(slot.text) : [])));
  const rows = await work.search<[string[], [string, string][]]>(context, lexiconSql, [[...schemaIds], [...words]]);
  const complete = new Set(rows[0]?.[0]);
  const stems = new Map<string, ReadonlySet<string>>();
  for (const [word, stem] of rows[0]?.[1] ?? []) stems.set(word, new Set(stems.get(word)).add(stem));
  return {
    caseSensitive,
    isComplete: ({ schema, field }) => complete.has(`${schema.id} ${field.id}`),
    stemsOf: (folded) => [...(stems.get(folded) ?? [])],
  };
}

/** A condition for the lexemes `word` that are spelled as the pattern says. */
export function spelledSql(pattern: Pattern, caseSensitive: boolean, parameters: Parameters): string {
  const isNoStem = `left(word, 1) <> '${stemMark}'`;
  return caseSensitive
    ? `${isNoStem} AND ${patternSql(`ltrim(word, '${capitalsMark}')`, pattern, parameters)}`
    : `${isNoStem} AND left(word, 1) <> '${capitalsMark}' AND ${patternSql('word', pattern, parameters)}`;
}

/** Each costs a pass over a vocabulary. */
const mostPatterns = 100;
const mostExpansions = 1000;

/**
 * The words of a field that each pattern stands for. A pattern that stands for too many to list is left out. That must
 * never be a refusal, which would tell of words in entries that the caller may not read.
 */
export async function expandPatterns(
  work: Work,
  context: CallContext,
  asked: readonly { readonly home: Home; readonly terms: readonly SearchTerm[] }[],
  caseSensitive: boolean,
): Promise<Map<Pattern, readonly string[]>> {
  const patterns = asked.flatMap(({ home, terms }) =>
    terms.flat(2).flatMap((slot) => (slot.kind === 'pattern' ? { home, pattern: slot.pattern } : [])),
  );
  if (patterns.length === 0) return new Map();
  if (patterns.length > mostPatterns) {
    throw refusal('pastLimit', `A search can have at most ${mostPatterns} words with leading or inner wildcards.`);
  }
  const most = Math.floor(mostExpansions / patterns.length);
  const parameters = new Parameters();
  const lists = patterns.map(({ home, pattern }) => {
    const spelled = spelledSql(pattern, caseSensitive, parameters);
    return `ARRAY(SELECT word FROM ${tablesAt(home).vocabulary} WHERE ${spelled} LIMIT ${most + 1})`;
  });
  const [row = []] = await work.search<string[][]>(context, `SELECT ${lists.join(', ')}`, parameters.values);
  return new Map(
    patterns.flatMap(({ pattern }, at) => {
      const words = row[at];
      return words && words.length <= most ? [[pattern, words]] : [];
    }),
  );
}
