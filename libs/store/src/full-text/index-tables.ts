import { EntitySchema } from 'typeorm';

/**
 * Each field of `fullTextFields` has these two tables, from the very version of the definitions that marks it.
 *
 * `texts (entry_id, item, part, words tsvector, …)`, with GIN on `words`, has a row for each part of a value. `item` is
 * 0, or the `position` of a diary item. `lexemes.ts` in `@redress/language` says what `words` holds. Rows follow a
 * commit by a moment, so a search must join them to the entries.
 *
 * `vocabulary (word, …)` has each `folded` and `^Written` lexeme of the field, for wildcards to be matched against. It
 * keeps words that have left the entries until the next reindex.
 */
export const fullTextTablesOf = (schemaId: number, fieldId: number) => ({
  texts: `entries.s${schemaId}_texts${fieldId}`,
  vocabulary: `entries.s${schemaId}_words${fieldId}`,
});

export function createIndexTablesSql(schemaId: number, fieldId: number): string {
  const { texts, vocabulary } = fullTextTablesOf(schemaId, fieldId);
  return `
    CREATE TABLE ${texts} (
      entry_id text COLLATE "C", item bigint, part integer, generation integer NOT NULL, digest uuid,
      has_cut_word boolean NOT NULL, words tsvector NOT NULL, PRIMARY KEY (entry_id, item, part));
    CREATE INDEX ON ${texts} USING gin (words);
    CREATE INDEX ON ${texts} (entry_id) WHERE has_cut_word;
    CREATE TABLE ${vocabulary} (word text COLLATE "C" PRIMARY KEY, generation integer NOT NULL)`;
}

export const dropIndexTablesSql = (schemaId: number, fieldId: number): string =>
  `DROP TABLE IF EXISTS ${Object.values(fullTextTablesOf(schemaId, fieldId)).join(', ')}`;

/** A row for each index. A change of definitions adds, removes and restarts them; the indexer records its progress. */
export const fullTextIndexes = new EntitySchema<Record<string, unknown>>({
  schema: 'redress',
  name: 'fulltext_indexes',
  columns: {
    schemaId: { type: 'integer', primary: true, name: 'schema_id' },
    fieldId: { type: 'integer', primary: true, name: 'field_id' },
    isDiary: { type: 'boolean', name: 'is_diary' },
    enabled: { type: 'boolean' },
    // It is complete and full text is on. If not, a search must use plain LIKE.
    usable: { type: 'boolean' },
    // Those whose stems the rows may hold, so a search asks `redress.fulltext_stem` for each. The first is written.
    languages: { type: 'text', array: true },
    // Rows of an earlier generation are written anew, even if their text is the same.
    generation: { type: 'integer' },
    // Names the build that is under way, which goes through the entries in order of id. Null if there is none.
    build: { type: 'uuid', nullable: true },
    afterId: { type: 'text', nullable: true, name: 'after_id' },
    lastId: { type: 'text', nullable: true, name: 'last_id' },
    done: { type: 'bigint' },
    total: { type: 'bigint' },
    built: { type: 'timestamptz', nullable: true },
    failure: { type: 'text', nullable: true },
  },
});
