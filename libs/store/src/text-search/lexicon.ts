import { capitalsMark, foldCase, stemMark, type Pattern, type SearchTerm } from '@redress/language';
import { refusal, type CallContext, type Field, type Schema } from '@redress/model';
import type { Statement } from '../connections/statement.js';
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

/** `sql`, or null while the field's index is not complete. */
export const ifCompleteSql = ({ schema, field }: Home, sql: string): string =>
  `(SELECT ${sql} FROM redress.fulltext_indexes WHERE schema_id = ${schema.id} AND field_id = ${field.id} AND usable)`;

type Cell = string[] | null;
type LexiconRow = [complete: string[], stemsByLanguage: string[][] | null, ...cells: Cell[]];

/** The statement that reads a lexicon. It can also search for the words whose stems it finds, which saves a round trip. */
export class LexiconLookUp {
  readonly parameters = new Parameters();
  /** For the queries that go into this statement. Each stem is a blank, which `querySql` has the database fill. */
  readonly blanks: Lexicon;
  readonly #words: readonly string[];
  readonly #inSchemas: string;
  readonly #wordsSql: string;

  constructor(homes: readonly Home[], terms: readonly SearchTerm[], caseSensitive: boolean) {
    const words = [...new Set(terms.flat(2).flatMap((slot) => (slot.kind === 'word' ? foldCase(slot.text) : [])))];
    const schemaIds = [...new Set(homes.map(({ schema }) => schema.id))];
    this.#words = words;
    this.#inSchemas = `schema_id = ANY (${this.parameters.add(schemaIds, 'int[]')})`;
    this.#wordsSql = this.parameters.add(words, 'text[]');
    this.blanks = { caseSensitive, isComplete: () => true, stemsOf: (word) => [`%${words.indexOf(word) + 1}$s`] };
  }

  /** Each row of an index is in one language, so it is enough to ask in each by itself. No lexeme holds a `%`. */
  readonly querySql = (text: string): string =>
    `(SELECT string_agg(format(${this.parameters.add(text, 'text')}, VARIADIC stems), ' | ')::tsquery FROM stemmed)`;

  /** `cells` are the values of `columns`, each a list of texts. `statementOf` can have the statement prepared. */
  async read(
    work: Work,
    context: CallContext,
    columns: readonly string[] = [],
    statementOf = (text: string): Statement => ({ text }),
  ): Promise<{ lexicon: Lexicon; cells: Cell[] }> {
    const own = [
      `ARRAY(SELECT schema_id || ' ' || field_id FROM redress.fulltext_indexes WHERE usable AND ${this.#inSchemas})`,
      '(SELECT json_agg(stems) FROM stemmed)',
    ];
    const text = `WITH stemmed AS MATERIALIZED (
        SELECT ARRAY(SELECT redress.fulltext_stem(language, word) FROM unnest(${this.#wordsSql}) word) AS stems
        FROM (SELECT DISTINCT unnest(languages) FROM redress.fulltext_indexes WHERE ${this.#inSchemas}) l (language))
      SELECT ${[...own, ...columns].join(', ')}`;
    const [row] = await work.search<LexiconRow>(context, statementOf(text), this.parameters.values);
    const [keys, stemsByLanguage, ...cells] = row ?? [[], null];
    const complete = new Set(keys);
    const stems = new Map(
      this.#words.map((word, at) => [word, new Set(stemsByLanguage?.flatMap((it) => it[at] ?? []))]),
    );
    const lexicon: Lexicon = {
      caseSensitive: this.blanks.caseSensitive,
      isComplete: ({ schema, field }) => complete.has(`${schema.id} ${field.id}`),
      stemsOf: (folded) => [...(stems.get(folded) ?? [])],
    };
    return { lexicon, cells };
  }
}

export async function readLexicon(
  work: Work,
  context: CallContext,
  homes: readonly Home[],
  terms: readonly SearchTerm[],
  caseSensitive: boolean,
): Promise<Lexicon> {
  return (await new LexiconLookUp(homes, terms, caseSensitive).read(work, context)).lexicon;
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
 * The words of a field that each pattern stands for. A pattern is left out if its index is not complete, or if it
 * stands for too many to list. That must never be a refusal, which would tell of words that the caller may not read.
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
    return ifCompleteSql(
      home,
      `ARRAY(SELECT word FROM ${tablesAt(home).vocabulary} WHERE ${spelled} LIMIT ${most + 1})`,
    );
  });
  const [row = []] = await work.search<(string[] | null)[]>(context, `SELECT ${lists.join(', ')}`, parameters.values);
  return new Map(
    patterns.flatMap(({ pattern }, at) => {
      const words = row[at];
      return words && words.length <= most ? [[pattern, words]] : [];
    }),
  );
}
