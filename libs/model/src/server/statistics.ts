import type { ItemList } from './items.js';

/** In the order of Remedy's codes, from 1. */
const names = [
  ...(['START_TIME', 'BAD_PASSWORD', 'NO_WRITE_TOKEN', 'NO_FULL_TOKEN', 'CURRENT_USERS'] as const),
  ...(['WRITE_FIXED', 'WRITE_FLOATING', 'WRITE_READ', 'FULL_FIXED', 'FULL_FLOATING', 'FULL_NONE'] as const),
  ...(['API_REQUESTS', 'API_TIME', 'ENTRY_TIME', 'RESTRUCT_TIME', 'OTHER_TIME', 'CACHE_TIME'] as const),
  ...(['GET_E', 'SET_E', 'CREATE_E', 'DELETE_E', 'MERGE_E', 'GETLIST_E', 'E_STATS'] as const).flatMap(
    (call) => [`${call}_COUNT`, `${call}_TIME`] as const,
  ),
  ...(['PASSED', 'FAILED', 'DISABLE', 'NOTIFY', 'MESSAGE', 'LOG', 'FIELDS', 'PROCESS', 'TIME'] as const).map(
    (what) => `FILTER_${what}` as const,
  ),
  ...(['PASSED', 'FAILED', 'DISABLE', 'NOTIFY', 'LOG', 'FIELDS', 'PROCESS', 'TIME'] as const).map(
    (what) => `ESCL_${what}` as const,
  ),
  ...(['TIMES_BLOCKED', 'NUMBER_BLOCKED', 'CPU', 'SQL_DB_COUNT', 'SQL_DB_TIME'] as const),
  ...(['FTS_SRCH_COUNT', 'FTS_SRCH_TIME', 'SINCE_START'] as const),
];

export type ServerStatistic = (typeof names)[number];

/** Durations are in milliseconds. */
export type Counts = Record<ServerStatistic, number>;

export const zeroCounts = (): Counts => Object.fromEntries(names.map((name) => [name, 0])) as Counts;

export const serverStatistics: ItemList<{ code: number; name: ServerStatistic }> = {
  noun: 'statistic',
  prefix: 'AR_SERVER_STAT_',
  items: names.map((name, index) => ({ code: index + 1, name })),
};

/** As callers get it: a duration is in hundredths of a second, rounded up. */
export function statisticIn(counts: Counts, name: ServerStatistic): number {
  const isDuration = name === 'CPU' || (name.endsWith('_TIME') && name !== 'START_TIME');
  return isDuration ? Math.ceil(counts[name] / 10) : counts[name];
}
