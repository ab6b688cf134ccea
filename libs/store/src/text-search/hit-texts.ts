import { stemMark } from '@redress/language';
import { coreFields, type CallContext, type Field } from '@redress/model';
import type { Work } from '../connections/work.js';
import { SearchSql } from '../search/search-sql.js';
import { isDiary } from '../tables/schema-tables.js';
import { tablesAt } from './lexicon.js';
import type { SearchedSchema, TextSearch } from './ranked-entries.js';
import { formsOf, TextQuery } from './text-query.js';
import { occurrencesSql, rowsOfEntrySql } from './weights.js';

/** A value, or the item of a diary, in which a search has found something. */
export interface HitText {
  readonly field: Field;
  /** The diary item's position. */
  readonly item: number;
  /** Its first characters, and the size of the whole. */
  readonly start: string;
  readonly bytes: number;
  /** The lexemes that the index has at the places of the stems that were asked for: the words as the text has them. */
  readonly forms: readonly (readonly [markedStem: string, lexeme: string])[];
}

export interface HitTexts {
  readonly title: string;
  /** Those with the most occurrences first. */
  readonly texts: readonly HitText[];
}

const titleLength = 200;
const startLength = 4000;
const mostTexts = 3;

const textSql = (search: SearchSql, field: Field, item: string) =>
  isDiary(field) ? `(SELECT d.text ${search.diaryRows(field)} AND d.position = ${item})` : search.column(field);

function titleSql(search: SearchSql): string {
  const { schema } = search.scope;
  const textsOf = (ids: readonly number[]) =>
    schema.storedFields
      .filter(({ id, type }) => ids.includes(id) && id !== coreFields.entryId && type.kind === 'character')
      .sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id))
      .map((field) => `nullif(substr(${search.column(field)}, 1, ${titleLength}), '')`);
  const listed = ['NULL', ...textsOf(schema.definition.listFields.map(({ field }) => field)).slice(0, 10)];
  const choices = [...textsOf([coreFields.shortDescription]), `concat_ws(' ', ${listed.join(', ')})`];
  return `left(coalesce(${choices.join(', ')}), ${titleLength})`;
}

type TextCells = [fieldId: number, item: number, start: string | null, bytes: number, forms: HitText['forms'] | null];

/** By entry id. An entry that the viewer can no longer see is missing. */
export async function readHitTexts(
  work: Work,
  context: CallContext,
  { terms, lexicon }: TextSearch,
  { matches, fields }: SearchedSchema,
  entryIds: readonly string[],
): Promise<Map<string, HitTexts>> {
  const search = new SearchSql(matches);
  const { parameters } = search;
  const { schema } = search.scope;
  const query = new TextQuery(terms, lexicon).sql(parameters);
  const stems = terms
    .flat(2)
    .flatMap((slot) => (slot.kind === 'word' ? formsOf(slot.text, lexicon) : []))
    .filter((lexeme) => lexeme.startsWith(stemMark));

  const bestRows = fields.map(
    (field) => `(SELECT ${field.id} AS field, t.item, t.words, ${occurrencesSql(query)} AS times
      FROM ${rowsOfEntrySql(tablesAt({ schema, field }).texts, 'e.c1')}
      WHERE ${search.readable(field) ?? 'true'} AND t.words @@ ${query} ORDER BY times DESC, t.item DESC LIMIT 1)`,
  );
  const ofField = (sql: (text: string) => string) =>
    `CASE best.field ${fields.map((it) => `WHEN ${it.id} THEN ${sql(textSql(search, it, 'best.item'))}`).join(' ')} END`;
  const forms = `SELECT json_agg(ARRAY[stem.lexeme, form.lexeme])
    FROM unnest(best.words) stem JOIN unnest(best.words) form ON form.positions && stem.positions
    WHERE stem.lexeme = ANY (${parameters.add(stems, 'text[]')})`;
  const cells = `best.field, best.item, ${ofField((it) => `substr(${it}, 1, ${startLength})`)},
    ${ofField((it) => `octet_length(${it})`)}, (${forms})`;
  const text = `SELECT e.c1, ${titleSql(search)}, (
      SELECT json_agg(json_build_array(${cells}) ORDER BY best.times DESC, best.field)
      FROM (SELECT * FROM (${bestRows.join(' UNION ALL ')}) each_field ORDER BY times DESC, field LIMIT ${mostTexts}) best)
    ${search.source()} AND e.c1 = ANY (${parameters.add(entryIds, 'text[]')})`;

  const rows = await work.search<[string, string, TextCells[] | null]>(context, text, parameters.values);
  const textOf = ([fieldId, item, start, bytes, found]: TextCells) =>
    start === null ? [] : { field: schema.field(fieldId), item, start, bytes, forms: found ?? [] };
  return new Map(rows.map(([entryId, title, texts]) => [entryId, { title, texts: (texts ?? []).flatMap(textOf) }]));
}

/** Undefined if it is gone, or the viewer can no longer read it. */
export async function readWholeText(
  work: Work,
  context: CallContext,
  { matches }: SearchedSchema,
  entryId: string,
  { field, item }: HitText,
): Promise<string | undefined> {
  const search = new SearchSql({ ...matches, entryId });
  const text = `SELECT ${textSql(search, field, String(item))} ${search.source()}`;
  const [row] = await work.search<[string | null]>(context, text, search.parameters.values);
  return row?.[0] ?? undefined;
}
