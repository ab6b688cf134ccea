import {
  capitalsMark,
  foldCase,
  stemMark,
  type Pattern,
  type Phrase,
  type SearchTerm,
  type Slot,
} from '@redress/language';
import type { Parameters } from '../sql/parameters.js';
import { spelledSql, type Lexicon } from './lexicon.js';

/** One word of a phrase: the text of a tsquery, or a pattern that stands for too many words to list. */
interface Part {
  readonly query: string | Pattern;
  /** From the part before. */
  readonly distance: number;
}

const quoted = (lexeme: string) => `'${lexeme.replace(/['\\]/g, '$&$&')}'`;

/** No text has this lexeme. */
const nothing = quoted(stemMark);

const anyOf = (queries: readonly string[]) => (queries.length > 0 ? `(${queries.join(' | ')})` : nothing);

/** The lexemes that stand for a word and for all that share its stem. */
export const formsOf = (folded: string, lexicon: Lexicon): string[] => [
  ...new Set([folded, ...lexicon.stemsOf(folded).flatMap((stem) => [stem, stemMark + stem])]),
];

/** Weight D marks the positions of words without capitals. */
const exactly = (lexeme: string, { caseSensitive }: Lexicon) =>
  caseSensitive && !lexeme.startsWith(capitalsMark) ? `${quoted(lexeme)}:D` : quoted(lexeme);

function wordQueries(text: string, lexicon: Lexicon): string[] {
  const lexemes = text === foldCase(text) ? formsOf(text, lexicon) : [capitalsMark + text];
  return lexemes.map((lexeme) => exactly(lexeme, lexicon));
}

function prefixQueries(text: string, { caseSensitive }: Lexicon): string[] {
  if (!caseSensitive) return [`${quoted(text)}:*`];
  return [`${quoted(capitalsMark + text)}:*`, ...(text === foldCase(text) ? [`${quoted(text)}:*D`] : [])];
}

/** Under a bare LIMIT, PostgreSQL would pass the GIN index by. A CTE is planned for all its rows, but read only as needed. */
export const firstRowsSql = (select: string, limit: number): string =>
  `WITH found AS MATERIALIZED (${select}) SELECT * FROM found LIMIT ${limit}`;

const isText = (query: Part['query']) => typeof query === 'string';

/** Some terms, of which a row of an index, `t`, must have any. */
export class TextQuery {
  readonly #phrases: readonly (readonly Part[])[];

  constructor(
    terms: readonly SearchTerm[],
    private readonly lexicon: Lexicon,
    private readonly expansions: ReadonlyMap<Pattern, readonly string[]> = new Map(),
  ) {
    this.#phrases = terms.flat().map((phrase) => this.#partsOf(phrase));
  }

  /** Whether the GIN index can find the rows. If not, each row has to be read. */
  get isIndexed(): boolean {
    return this.#phrases.every((parts) => parts.some(({ query }) => isText(query)));
  }

  /** Whether it is one tsquery for all rows. */
  get isListed(): boolean {
    return this.#phrases.every((parts) => parts.every(({ query }) => isText(query)));
  }

  /** The tsquery. It can depend on the row. `querySql` makes a tsquery of its text. */
  sql(parameters: Parameters, querySql = (text: string) => parameters.add(text, 'tsquery')): string {
    if (this.isListed) {
      const textOf = (parts: readonly Part[]) =>
        parts
          .map(({ query, distance }, at) => `${at > 0 ? ` <${distance}> ` : ''}${isText(query) ? query : ''}`)
          .join('');
      return querySql(anyOf(this.#phrases.map(textOf)));
    }
    const phraseSql = (parts: readonly Part[]) =>
      parts.reduce((before, { query, distance }) => {
        const sql = isText(query) ? querySql(query) : this.#ownWordsSql(query, parameters);
        return before ? `tsquery_phrase(${before}, ${sql}, ${distance})` : sql;
      }, '');
    return `(${this.#phrases.map(phraseSql).join(' || ')})`;
  }

  matchSql(parameters: Parameters, querySql = (text: string) => parameters.add(text, 'tsquery')): string {
    const match = `t.words @@ ${this.sql(parameters, querySql)}`;
    if (this.isListed || !this.isIndexed) return match;
    const listed = this.#phrases.map((parts) =>
      parts
        .map(({ query }) => query)
        .filter(isText)
        .join(' & '),
    );
    return `t.words @@ ${querySql(anyOf(listed))} AND ${match}`;
  }

  /** A tsquery for those of the row's own words that fit the pattern. */
  #ownWordsSql(pattern: Pattern, parameters: Parameters): string {
    const { caseSensitive } = this.lexicon;
    const weight = caseSensitive ? `CASE left(word, 1) WHEN '${capitalsMark}' THEN '' ELSE ':D' END` : `''`;
    return `(SELECT coalesce(string_agg(quote_literal(word) || ${weight}, ' | '), '${stemMark}')::tsquery
      FROM unnest(tsvector_to_array(t.words)) word WHERE ${spelledSql(pattern, caseSensitive, parameters)})`;
  }

  #partsOf(phrase: Phrase): Part[] {
    let before = 0;
    return phrase.flatMap((slot, at) => {
      if (slot.kind === 'anyWord') return [];
      const distance = at - before;
      before = at;
      return { query: this.#queryOf(slot), distance };
    });
  }

  #queryOf(slot: Exclude<Slot, { kind: 'anyWord' }>): Part['query'] {
    const { lexicon } = this;
    switch (slot.kind) {
      case 'word':
        return anyOf([...wordQueries(slot.text, lexicon), ...(slot.orLonger ? prefixQueries(slot.text, lexicon) : [])]);
      case 'prefix':
        return anyOf(prefixQueries(slot.text, lexicon));
      case 'unspaced':
        return quoted(slot.pair ?? slot.text);
      case 'pattern': {
        const words = this.expansions.get(slot.pattern);
        return words ? anyOf(words.map((word) => exactly(word, lexicon))) : slot.pattern;
      }
    }
  }
}
