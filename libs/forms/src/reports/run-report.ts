import {
  limits,
  messageNumbers,
  numberIn,
  type Entry,
  type EntryPage,
  type Field,
  type GetStatistics,
  type ListEntries,
  type Locale,
  type Message,
  type Outcome,
  type Schema,
  type StatisticRow,
  type Value,
} from '@redress/model';
import { asKey, Grouper, identityOf, type GroupKey } from './groups.js';
import { reportColumns, type Measure, type Report } from './report.js';

interface Cancellable {
  readonly signal?: AbortSignal;
}

/** The SDK's `calls` will do. They must carry the same locale that the report is given. */
export interface ReportCalls {
  getStatistics(request: GetStatistics, options?: Cancellable): Promise<{ rows: readonly StatisticRow[] } & Outcome>;
  listEntries(request: ListEntries, options?: Cancellable): Promise<EntryPage & Outcome>;
}

export interface ReportOptions extends Cancellable {
  readonly locale: Locale;
  /** How many entries are listed at most. Unset means all. Figures always cover all. */
  readonly mostEntries?: number;
}

export interface ReportGroup {
  readonly key: GroupKey;
  readonly label: string;
  /** Finds the group's entries. */
  readonly qualification: string;
  readonly count: number;
  /** For each measure: its result, or one for each currency, or none if no entry has a value. */
  readonly figures: readonly (readonly NonNullable<Value>[])[];
  readonly groups: readonly ReportGroup[];
  /** In the innermost groups only. Their values are keyed by field id. */
  readonly entries: readonly Entry[];
}

export interface ReportResult {
  readonly schema: Schema;
  readonly report: Report;
  readonly locale: Locale;
  readonly columns: readonly Field[];
  /** The group of all matches. */
  readonly total: ReportGroup;
  /** How many entries are listed. */
  readonly listed: number;
  readonly messages: readonly Message[];
}

const pathOf = (keys: readonly GroupKey[]) => keys.map(identityOf).join();

function gathered<Item>(items: readonly Item[], keysOf: (item: Item) => readonly GroupKey[]) {
  const found = new Map<string, Item[]>();
  for (const item of items) {
    const path = pathOf(keysOf(item));
    const others = found.get(path);
    if (others) others.push(item);
    else found.set(path, [item]);
  }
  return (keys: readonly GroupKey[]): Item[] => found.get(pathOf(keys)) ?? [];
}

/** Leaving out entries without a value is what anyone expects of a sum, and each currency is shown anyway. */
const expected: readonly number[] = [
  messageNumbers.nullsSkipped,
  messageNumbers.mixedCurrencies,
  messageNumbers.cutByServer,
];

/** Every subtotal and total is worked out by the server, over all matches. */
export async function runReport(
  calls: ReportCalls,
  schema: Schema,
  report: Report,
  { locale, mostEntries = Infinity, signal }: ReportOptions,
): Promise<ReportResult> {
  const groupers = report.groupings.map((grouping) => new Grouper(schema, grouping, locale));
  const columns = reportColumns(schema, report);
  const given = report.qualification.trim();
  const search = { schema: schema.name, qualification: given || undefined };
  const messages = new Map<string, Message>();
  const note = (outcome: Outcome) => {
    for (const message of outcome.messages) if (!expected.includes(message.number)) messages.set(message.text, message);
  };

  async function measured({ statistic, field }: Measure, depth: number) {
    const groupings = report.groupings.slice(0, depth);
    const request: GetStatistics = {
      ...search,
      statistic,
      target: field === undefined ? undefined : { kind: 'field', fieldId: field, source: 'entry' },
      groupBy: groupings.map(({ field }) => field),
      periods: groupings.flatMap(({ field, period }) => (period ? { field, period } : [])),
    };
    const answer = await calls.getStatistics(request, { signal });
    note(answer);
    return answer.rows;
  }

  async function levelAt(depth: number) {
    const counting = measured({ statistic: 'count' }, depth);
    const [counts, ...results] = await Promise.all([
      counting,
      ...report.measures.map((measure) => (measure.field === undefined ? counting : measured(measure, depth))),
    ]);
    return {
      countsUnder: gathered(counts, ({ group }) => group.slice(0, -1).map(asKey)),
      resultsOf: results.map((rows) => gathered(rows, ({ group }) => group.map(asKey))),
    };
  }

  async function detail(): Promise<Entry[]> {
    // If not all can be listed, those of the first groups are. To sort by a time would undo the order within its period.
    const leading = groupers.flatMap(({ field, period }) => (period ? [] : { field: field.id, descending: false }));
    const own = report.sort.length > 0 ? report.sort : schema.definition.sort;
    const request = {
      ...search,
      sort: [...leading, ...own.filter(({ field }) => !leading.some((key) => key.field === field))],
      projection: {
        fields: [...new Set([...columns, ...groupers.map(({ field }) => field)].map(({ id }) => id))],
        keyById: true,
      },
    };
    let entries: Entry[] = [];
    let pageToken: string | undefined;
    do {
      const pageSize = Math.min(limits.pageSize, mostEntries - entries.length);
      const page = await calls.listEntries({ ...request, pageSize, pageToken }, { signal });
      note(page);
      entries = entries.concat(page.entries);
      pageToken = page.nextPageToken;
    } while (pageToken && entries.length < mostEntries);
    return entries;
  }

  const [entries, ...levels] = await Promise.all([
    report.detail ? detail() : [],
    ...Array.from({ length: groupers.length + 1 }, (_, depth) => levelAt(depth)),
  ]);
  const entriesOf = gathered(entries, ({ values }) => groupers.map((by) => by.keyOf(values.get(String(by.field.id)))));

  let listed = 0;
  function groupOf(row: StatisticRow | undefined): ReportGroup {
    const keys = row?.group.map(asKey) ?? [];
    const key = keys.at(-1) ?? null;
    const conditions = keys.map((each, at) => groupers[at]?.conditionOf(each));
    const own = keys.length === groupers.length ? entriesOf(keys) : [];
    listed += own.length;
    return {
      key,
      label: groupers[keys.length - 1]?.labelOf(key) ?? 'Total',
      qualification: keys.length === 0 ? given : [...(given ? [`(${given})`] : []), ...conditions].join(' AND '),
      count: numberIn(row?.result) ?? 0,
      figures: levels[keys.length]?.resultsOf.map((find) => find(keys).flatMap(({ result }) => result ?? [])) ?? [],
      groups: levels[keys.length + 1]?.countsUnder(keys).map(groupOf) ?? [],
      entries: own,
    };
  }
  const total = groupOf(levels[0]?.countsUnder([])[0]);
  return { schema, report, locale, columns, total, listed, messages: [...messages.values()] };
}
