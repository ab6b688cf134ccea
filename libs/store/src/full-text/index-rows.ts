import { capitalsMark, partsOf, vectorsOf, vocabularyOf, type Word } from '@redress/language';
import type { Work } from '../connections/work.js';
import type { IndexState } from './index-state.js';
import { fullTextTablesOf } from './index-tables.js';

/** A field's value, or one item of a diary. */
export interface Text {
  readonly entryId: string;
  readonly item: number;
  readonly digest: string | null;
  readonly text: string;
}

interface Part {
  readonly of: Text;
  readonly words: readonly Word[];
}

/** It bounds the memory, however long a text is. */
const wordsAtOnce = 30_000;

/** Adds the parts' words to the vocabulary, and returns the stems that differ from their words. */
async function learnWords(work: Work, index: IndexState, parts: readonly Part[]): Promise<Map<string, string>> {
  const { vocabulary } = fullTextTablesOf(index.schemaId, index.fieldId);
  const lexemes = new Set<string>();
  for (const { words } of parts) for (const word of words) for (const it of vocabularyOf(word)) lexemes.add(it);
  const text = `
    WITH given AS (SELECT word FROM string_to_table($1, ' ') word),
    added AS (
      INSERT INTO ${vocabulary} SELECT word, $2 FROM given
      WHERE NOT EXISTS (SELECT FROM ${vocabulary} v WHERE v.word = given.word AND generation = $2 OFFSET 0)
      ON CONFLICT (word) DO UPDATE SET generation = $2)
    SELECT * FROM (
      SELECT word, redress.fulltext_stem($3, word) AS stem FROM given WHERE NOT starts_with(word, $4) OFFSET 0) stems
    WHERE stem <> word`;
  const values = [[...lexemes].join(' '), index.generation, index.language, capitalsMark];
  return new Map(await work.query<[string, string]>({ text }, values));
}

/** Adds the rows of texts that have none. */
export async function addRows(work: Work, index: IndexState, texts: readonly Text[]): Promise<void> {
  const rowCounts = new Map<Text, number>();
  const insert = async (parts: readonly Part[]) => {
    const stems = await learnWords(work, index, parts);
    const rows = parts.flatMap(({ of, words }) => {
      const [first, vectors] = [rowCounts.get(of) ?? 0, vectorsOf(words, stems)];
      rowCounts.set(of, first + vectors.length);
      const cut = words.some((word) => word.cut);
      return vectors.map((vector, at) => [of.entryId, of.item, first + at, of.digest, cut, vector]);
    });
    const text = `
      INSERT INTO ${fullTextTablesOf(index.schemaId, index.fieldId).texts}
        (entry_id, item, part, digest, has_cut_word, words, generation)
      SELECT *, $7 FROM unnest($1::text[], $2::bigint[], $3::int[], $4::uuid[], $5::boolean[], $6::tsvector[])`;
    const columns = Array.from({ length: 6 }, (_, at) => rows.map((row) => row[at]));
    await work.query({ text }, [...columns, index.generation]);
  };

  const parts: Part[] = [];
  let count = 0;
  for (const of of texts) {
    for (const words of partsOf(of.text)) {
      parts.push({ of, words });
      count += words.length + 1;
      if (count < wordsAtOnce) continue;
      await insert(parts.splice(0));
      count = 0;
    }
  }
  if (parts.length > 0) await insert(parts);
}
