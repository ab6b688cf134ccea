import { wallClockAt } from '@redress/language';
import {
  limits,
  refusal,
  type CallContext,
  type Expression,
  type Field,
  type Period,
  type Statistic,
  type StatisticRow,
  type ValueType,
} from '@redress/model';
import type { Work } from '../connections/work.js';
import { valueOf, valueOfType, type Cell } from '../entries/cells.js';
import { readSql } from '../tables/schema-tables.js';
import { SearchSql, type Matches } from './search-sql.js';

export interface StatisticQuery extends Matches {
  readonly statistic: Statistic;
  readonly target: Expression | undefined;
  readonly groupBy: readonly Field[];
  readonly periods: ReadonlyMap<Field, Period>;
}

/** The database would take the sign of a zone such as `UTC+3` the other way round, so that goes as an interval. */
function zoneSql({ environment: { locale }, parameters }: SearchSql): string {
  if (!/[+-]\d/.test(locale.zone)) return parameters.add(locale.zone, 'text');
  const { days, seconds } = wallClockAt(0, locale);
  return `INTERVAL '${days * 86_400 + seconds} seconds'`;
}

/** A period is its first day, counted from 1970. */
function groupSql(search: SearchSql, field: Field, period: Period | undefined): string {
  const column = search.column(field);
  if (!period) return readSql(field, column);
  const onTheWall = field.type.kind === 'time' ? `${column} AT TIME ZONE ${zoneSql(search)}` : `${column}::timestamp`;
  return `(date_trunc('${period}', ${onTheWall})::date - DATE '1970-01-01')`;
}

function aggregate(statistic: Statistic, sql: string, type?: ValueType): { sql: string; type?: ValueType } {
  switch (statistic) {
    case 'count':
      return { sql: `count(${sql})`, type: 'integer' };
    case 'sum':
      return { sql: `sum(${sql})`, type };
    case 'minimum':
      return { sql: `min(${sql})`, type };
    case 'maximum':
      return { sql: `max(${sql})`, type };
    case 'average':
      if (type === 'integer' || type === 'real') return { sql: `avg(${sql})`, type: 'real' };
      return { sql: type === 'decimal' ? `trim_scale(round(avg(${sql}), 10))` : `round(avg(${sql}))`, type };
  }
}

type Row = [nulls: number, result: Cell, ...keys: Cell[]];

const groupOf = (row: Row) => JSON.stringify(row.slice(2, -1));

/** The entries without a value have a row of their own, which is worth showing only if their group has no other. */
function withoutEmptyCurrencies(rows: readonly Row[], isGrouped: boolean): Row[] {
  if (rows.length === 0 && !isGrouped) return [[0, null]];
  const shown = new Set(rows.filter(([, result]) => result !== null).map(groupOf));
  return rows.filter((row) => row[1] !== null || (!shown.has(groupOf(row)) && shown.add(groupOf(row))));
}

/**
 * One row for each group and, of a currency value, each currency, in that order; and how many matches had no value to
 * work on.
 */
export async function computeStatistic(
  work: Work,
  context: CallContext,
  query: StatisticQuery,
): Promise<{ rows: StatisticRow[]; nulls: number }> {
  const search = new SearchSql(query);
  const target = query.target ? search.expression(query.target) : { sql: '*', type: undefined, code: undefined };
  const result = aggregate(query.statistic, target.sql, target.type);
  const groups = query.groupBy.map((field) => groupSql(search, field, query.periods.get(field)));
  const code = query.statistic === 'count' ? undefined : target.code?.();
  const keys = code === undefined ? groups : [...groups, code];
  const positions = keys.map((_, at) => at + 3).join(', ');
  const text = `SELECT ${[`(count(*) - count(${target.sql}))::float8`, result.sql, ...keys].join(', ')} ${search.source()}
    ${positions && `GROUP BY ${positions} ORDER BY ${positions}`} LIMIT ${limits.pageSize + 1}`;

  const found = await work.search<Row>(context, text, search.parameters.values);
  if (found.length > limits.pageSize) throw refusal('pastLimit', `A statistic has at most ${limits.pageSize} groups.`);
  return {
    nulls: found.reduce((sum, [nulls]) => sum + nulls, 0),
    rows: (code === undefined ? found : withoutEmptyCurrencies(found, groups.length > 0)).map(([, cell, ...group]) => {
      const exact = result.type !== 'integer' || Number.isSafeInteger(Number(cell));
      const currency = code === undefined ? undefined : group.at(-1);
      return {
        result:
          typeof currency === 'string' && typeof cell === 'string'
            ? { type: 'currency', amount: cell, code: currency, functional: [] }
            : valueOfType(exact ? result.type : 'decimal', cell),
        group: query.groupBy.map((field, at) =>
          query.periods.has(field) ? valueOfType('date', group[at]) : valueOf(field, group[at]),
        ),
      };
    }),
  };
}
