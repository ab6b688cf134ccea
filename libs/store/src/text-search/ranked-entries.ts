import type { SearchTerm } from '@redress/language';
import { coreFields, limits, type CallContext, type Field } from '@redress/model';
import type { Work } from '../connections/work.js';
import { SearchSql, type Matches } from '../search/search-sql.js';
import { Parameters } from '../sql/parameters.js';
import { opaque } from '../sql/planning.js';
import { tablesAt, type Lexicon } from './lexicon.js';
import { mostOfRare, rowCountSql, rowIdsSql } from './term-rows.js';
import { TextQuery } from './text-query.js';
import { meanWeightSql, rowsOfEntrySql } from './weights.js';

/** The entries of one regular schema, and those of its indexed fields that the viewer may read on any of them. */
export interface SearchedSchema {
  readonly matches: Matches;
  readonly fields: readonly Field[];
}

/** The entries that have each term in one of their readable fields. */
export interface TextSearch {
  readonly schemas: readonly SearchedSchema[];
  readonly terms: readonly SearchTerm[];
  readonly lexicon: Lexicon;
}

/** The order is by falling weight, then by schema, and then by falling id. */
export interface Ranked {
  readonly weight: number;
  readonly schemaId: number;
  readonly entryId: string;
}

/** A statement locks each table and index that it reads, and PostgreSQL has room for only so many locks. */
const tablesInStatement = 60;

/** Of common terms, so many are joined. The others are tested entry by entry. */
const mostJoins = 4;

/** A word in the short description counts for as much as this many elsewhere. */
const summaryFactor = 3;

function batchesOf(schemas: readonly SearchedSchema[]): SearchedSchema[][] {
  const batches: SearchedSchema[][] = [];
  let tables = Infinity;
  for (const schema of schemas) {
    const needed = schema.fields.length + 1;
    if ((tables += needed) > tablesInStatement) {
      batches.push([]);
      tables = needed;
    }
    batches.at(-1)?.push(schema);
  }
  return batches;
}

/** A term in one schema. */
interface Counted {
  readonly query: TextQuery;
  readonly indexes: readonly { readonly texts: string; readonly rows: number }[];
}

/** How the matches of one schema are found. */
interface Plan extends SearchedSchema {
  readonly terms: readonly Counted[];
  /** Those that the search starts from. */
  readonly joined: readonly Counted[];
}

const textsOf = ({ matches, fields }: SearchedSchema) =>
  fields.map((field) => tablesAt({ schema: matches.scope.schema, field }).texts);

const rowsInAll = ({ indexes }: Counted) => indexes.reduce((sum, { rows }) => sum + rows, 0);

/** A search starts from the rarest term. A schema that lacks a term has no plan. */
async function plansFor(
  work: Work,
  context: CallContext,
  batch: readonly SearchedSchema[],
  search: TextSearch,
): Promise<Plan[]> {
  const queries = search.terms.map((term) => new TextQuery([term], search.lexicon));
  const parameters = new Parameters();
  const matches = queries.map((query) => query.matchSql(parameters));
  const arrayOf = (items: readonly string[]) => `ARRAY[${items.join(', ')}]`;
  const lists = batch.map((schema) =>
    arrayOf(matches.map((match) => arrayOf(textsOf(schema).map((texts) => rowCountSql(texts, match))))),
  );
  const [row = []] = await work.search<number[][][]>(context, `SELECT ${lists.join(', ')}`, parameters.values);
  return batch.flatMap((schema, at) => {
    const terms = queries.map((query, term) => ({
      query,
      indexes: textsOf(schema).map((texts, field) => ({ texts, rows: row[at]?.[term]?.[field] ?? 0 })),
    }));
    const rarestFirst = terms.toSorted((a, b) => rowsInAll(a) - rowsInAll(b));
    const least = Math.min(...terms.map(rowsInAll));
    return least === 0 ? [] : { ...schema, terms, joined: rarestFirst.slice(0, least > mostOfRare ? mostJoins : 1) };
  });
}

const indexesOf = (search: SearchSql, fields: readonly Field[]) =>
  fields.map((field) => ({
    field,
    texts: tablesAt({ schema: search.scope.schema, field }).texts,
    readable: search.readable(field),
  }));

/** The FROM and WHERE clauses. */
function matchesSql(search: SearchSql, plan: Plan): string {
  const indexes = indexesOf(search, plan.fields);
  const dependsOnEntry = indexes.some(({ readable }) => readable !== undefined);
  const conditions = plan.terms.flatMap((term) => {
    const match = term.query.matchSql(search.parameters);
    const isJoined = plan.joined.includes(term);
    const inReadableField = indexes.map(
      ({ texts, readable = 'true' }) =>
        `${readable} AND EXISTS (SELECT FROM ${rowsOfEntrySql(texts, 'e.c1')} WHERE ${match})`,
    );
    return [
      ...(isJoined ? [`e.c1 IN (${rowIdsSql(term.indexes, match)})`] : []),
      ...(!isJoined || dependsOnEntry ? [opaque(inReadableField.join(' OR '))] : []),
    ];
  });
  return [search.source(), ...conditions].join(' AND ');
}

/** OFFSET has each entry weighed once, however often its weight is used. */
function rankedSql(plan: Plan, parameters: Parameters): string {
  const { matches, fields } = plan;
  const search = new SearchSql(matches, parameters);
  const terms = plan.terms.map(({ query }, number) => ({ number, query }));
  const weighed = indexesOf(search, fields).map(({ field, texts, readable = 'true' }) => {
    const factor = field.id === coreFields.shortDescription ? summaryFactor : 1;
    return { texts, key: 'e.c1', readable, terms, factor };
  });
  const last = `SELECT e.* ${matchesSql(search, plan)} ORDER BY e.c1 DESC LIMIT ${limits.rankedEntries + 1}`;
  return `(SELECT ${meanWeightSql(weighed, parameters)} AS weight, ${search.scope.schema.id} AS schema_id, e.c1, e.found
    FROM (SELECT e.*, count(*) OVER () AS found FROM (${last}) e ORDER BY e.c1 DESC LIMIT ${limits.rankedEntries}) e
    OFFSET 0)`;
}

function afterSql({ weight, schemaId, entryId }: Ranked, parameters: Parameters): string {
  const before = `(${parameters.add(weight, 'int')}, ${parameters.add(-schemaId, 'int')}, ${parameters.add(entryId, 'text')})`;
  return `(weight, -schema_id, c1) < ${before}`;
}

/** Of each schema's matches only the last `limits.rankedEntries` by id are weighed. `cut` names the schemas with more. */
export async function rankEntries(
  work: Work,
  context: CallContext,
  search: TextSearch,
  { after, limit }: { after?: Ranked; limit: number },
): Promise<{ ranked: Ranked[]; more: boolean; cut: number[] }> {
  const rows: [weight: number, schemaId: number, entryId: string, isCut: boolean][] = [];
  for (const batch of batchesOf(search.schemas)) {
    const plans = await plansFor(work, context, batch, search);
    if (plans.length === 0) continue;
    const parameters = new Parameters();
    const text = `SELECT weight, schema_id, c1, found > ${limits.rankedEntries}
      FROM (${plans.map((plan) => rankedSql(plan, parameters)).join(' UNION ALL ')}) ranked
      WHERE ${after ? afterSql(after, parameters) : 'true'} ORDER BY weight DESC, schema_id, c1 DESC LIMIT ${limit + 1}`;
    rows.push(...(await work.search<(typeof rows)[number]>(context, text, parameters.values)));
  }
  // The sort is stable, so the ids of one schema stay in the database's order.
  const page = rows.sort((a, b) => b[0] - a[0] || a[1] - b[1]).slice(0, limit);
  return {
    ranked: page.map(([weight, schemaId, entryId]) => ({ weight, schemaId, entryId })),
    more: rows.length > limit,
    cut: [...new Set(page.filter(([, , , isCut]) => isCut).map(([, schemaId]) => schemaId))],
  };
}

export async function countHits(work: Work, context: CallContext, search: TextSearch): Promise<number> {
  let total = 0;
  for (const batch of batchesOf(search.schemas)) {
    const plans = await plansFor(work, context, batch, search);
    if (plans.length === 0) continue;
    const parameters = new Parameters();
    const counts = plans.map(
      (plan) => `(SELECT count(*) ${matchesSql(new SearchSql(plan.matches, parameters), plan)})`,
    );
    const [row] = await work.search<[number]>(context, `SELECT (${counts.join(' + ')})::float8`, parameters.values);
    total += row?.[0] ?? 0;
  }
  return total;
}
