import {
  coreFields,
  isPassword,
  periods,
  quote,
  refusal,
  valueTypeOf,
  type Field,
  type Period,
  type Schema,
  type SortKey,
  type Statistic,
  type ValueType,
} from '@redress/model';

export const statistics = ['count', 'sum', 'average', 'minimum', 'maximum'] as const satisfies Statistic[];
export const chartKinds = ['bar', 'line', 'pie'] as const;
export type ChartKind = (typeof chartKinds)[number];
export const mostGroupings = 2;

export interface Grouping {
  readonly field: number;
  /** For a time or a date. */
  readonly period?: Period;
}

/** A statistic of a field. A count without a field counts entries. */
export interface Measure {
  readonly statistic: Statistic;
  readonly field?: number;
}

export interface Report {
  /** Empty matches every entry. */
  readonly qualification: string;
  /** Empty means the schema's usual ones. */
  readonly columns: readonly number[];
  readonly sort: readonly SortKey[];
  readonly groupings: readonly Grouping[];
  /** At least one. */
  readonly measures: readonly Measure[];
  /** `measure` is a place in `measures`. */
  readonly chart?: { readonly kind: ChartKind; readonly measure: number };
  /** Whether the entries are listed, or only summed up. */
  readonly detail: boolean;
}

/**
 * A report as it stands in a URL, a saved item or a macro, with fields by id: `q`, `columns=1,7,8`, `sort=-3,8`,
 * `group=7,3:month`, `stats=count,sum:536870913`, `chart=bar` or `chart=bar:2` for the second statistic, and `detail=no`.
 */
export type ReportQuery = Readonly<Partial<Record<string, string>>>;

export function reportFromQuery(query: ReportQuery): Report {
  const refuse = (key: string, part: string): never => {
    throw refusal('badRequest', `A report cannot have ${quote(part)} in its ${quote(key)}.`);
  };
  const items = (key: string) => (query[key] ?? '').split(',').flatMap((item) => item.trim() || []);
  const number = (key: string, text = '') => (/^[1-9]\d{0,9}$/.test(text) ? Number(text) : refuse(key, text));
  const among = <Word extends string>(key: string, words: readonly Word[], text = '') =>
    words.find((word) => word === text) ?? refuse(key, text);

  const groupings = items('group').map((item, at): Grouping => {
    const [id, period] = at < mostGroupings ? item.split(':') : refuse('group', item);
    return { field: number('group', id), ...(period !== undefined && { period: among('group', periods, period) }) };
  });
  const measures = items('stats').map((item): Measure => {
    const [name, id] = item.split(':');
    return {
      statistic: among('stats', statistics, name),
      ...(item !== 'count' && { field: number('stats', id ?? item) }),
    };
  });
  const [kind, place = '1'] = query.chart ? query.chart.split(':') : [];
  const measure = Math.min(number('chart', place), measures.length || 1) - 1;
  return {
    qualification: query.q ?? '',
    columns: [...new Set(items('columns').map((id) => number('columns', id)))],
    sort: items('sort').map((key) => ({ field: number('sort', key.replace(/^-/, '')), descending: key[0] === '-' })),
    groupings,
    measures: measures.length > 0 ? measures : [{ statistic: 'count' }],
    ...(kind !== undefined && { chart: { kind: among('chart', chartKinds, kind), measure } }),
    detail: query.detail !== 'no',
  };
}

/** Leaves out what is as usual. */
export function reportToQuery(report: Report): Record<string, string> {
  const { qualification, columns, sort, groupings, measures, chart, detail } = report;
  const pair = (first: string | number, second?: string | number) => (second ? `${first}:${second}` : String(first));
  const stats = measures.map(({ statistic, field }) => pair(statistic, field)).join();
  const query = {
    q: qualification,
    columns: columns.join(),
    sort: sort.map(({ field, descending }) => `${descending ? '-' : ''}${field}`).join(),
    group: groupings.map(({ field, period }) => pair(field, period)).join(),
    stats: stats === 'count' ? '' : stats,
    chart: chart ? pair(chart.kind, chart.measure && chart.measure + 1) : '',
    detail: detail ? '' : 'no',
  };
  return Object.fromEntries(Object.entries(query).filter(([, text]) => text !== ''));
}

/** The content of a saved item of the kind `report`. */
export const reportToContent = (report: Report): string => JSON.stringify(reportToQuery(report));

export function reportFromContent(content: string): Report {
  let parsed: unknown;
  try {
    parsed = JSON.parse(content);
  } catch {
    parsed = undefined;
  }
  if (typeof parsed !== 'object' || !parsed) throw refusal('badRequest', 'The saved report is not a JSON object.');
  return reportFromQuery(Object.fromEntries(Object.entries(parsed).map(([key, text]) => [key, String(text)])));
}

const holds = (field: Field, types: readonly ValueType[]) =>
  field.option !== 'displayOnly' && !isPassword(field) && types.some((type) => type === valueTypeOf(field));

const numbers: ValueType[] = ['integer', 'real', 'decimal'];
const moments: ValueType[] = ['time', 'date', 'timeOfDay'];

export const canGroupBy = (field: Field): boolean => holds(field, [...numbers, ...moments, 'character', 'selection']);

export const hasPeriods = (field: Field | undefined): boolean => field !== undefined && holds(field, ['time', 'date']);

export function canMeasure(statistic: Statistic, field: Field): boolean {
  if (holds(field, [...numbers, 'currency'])) return true;
  return statistic === 'average' ? holds(field, moments) : statistic !== 'sum' && canGroupBy(field);
}

/** The report's own, or else the entry id and the fields that the schema lists entries by. */
export function reportColumns(schema: Schema, { columns }: Pick<Report, 'columns'>): Field[] {
  if (columns.length > 0) return columns.map((id) => schema.field(id));
  const { entryId, shortDescription, status, createDate } = coreFields;
  const listed = schema.definition.listFields.map(({ field }) => field);
  const usual = [entryId, ...(listed.length > 0 ? listed : [shortDescription, status, createDate])];
  return [...new Set(usual)].flatMap((id) => schema.find(id) ?? []);
}

/** Such as "Entries" and "Sum of Hours". */
export function measureTitle(schema: Schema, { statistic, field }: Measure): string {
  if (field === undefined) return 'Entries';
  return `${statistic.charAt(0).toUpperCase()}${statistic.slice(1)} of ${schema.find(field)?.name ?? field}`;
}

export const groupingTitle = (schema: Schema, { field, period }: Grouping): string =>
  `${schema.find(field)?.name ?? field}${period ? ` (${period})` : ''}`;
