import type { Value } from '../values.js';
import type { Call } from './call.js';

/** A flag is 0 or 1, and a time is in seconds since 1970. */
export type InfoValue = number | string | readonly string[] | null;

/** A piece of server information or of full-text information, or a statistic. */
export interface InfoItem {
  /** Remedy's. */
  readonly code: number;
  /** Remedy's, without its prefix: `ALLOW_GUESTS`. */
  readonly name: string;
  readonly value: InfoValue;
  /** Why the item has no value here, or no effect. */
  readonly remark?: string;
}

/** Items are given by name, in any case and with or without Remedy's prefix, or by the digits of their code. */
type GetItems = Call<{ items: readonly string[] }, { items: readonly InfoItem[] }>;

export interface InfoChange {
  readonly item: string;
  readonly value: InfoValue;
}

export interface InfoUpdate {
  /** Those that were set, as they now are. */
  readonly items: readonly InfoItem[];
  /** Those that were not, as they were given. The messages hold an error for each. */
  readonly refused: readonly string[];
}

type SetItems = Call<{ changes: readonly InfoChange[] }, InfoUpdate>;

export interface ListSql {
  readonly sql: string;
  /** Unset or 0 means all rows, up to the size limit of a result. */
  readonly limit?: number;
  /** Also count the rows past the limit. */
  readonly count?: boolean;
}

export interface SqlRows {
  readonly columns: readonly string[];
  readonly rows: readonly { readonly values: readonly Value[] }[];
  /** There were more rows than the limit. */
  readonly more: boolean;
  readonly total?: number;
}

export interface Seats {
  /** 0 means unlimited. */
  readonly seats: number;
  readonly used: number;
}

export interface Licences {
  readonly fixed: Seats;
  readonly floating: Seats;
  readonly floatingTimeoutHours: number;
  /** Who has the floating seats. The time is kept to within a minute. */
  readonly holders: readonly { readonly login: string; readonly lastAccessTime: number }[];
}

export interface ServerCalls {
  /** No items means all, here and in the other two. */
  getServerInfo: GetItems;
  setServerInfo: SetItems;
  getServerStatistics: GetItems;
  getFullTextInfo: GetItems;
  setFullTextInfo: SetItems;
  listSql: Call<ListSql, SqlRows>;
  /** The write licences, and those for full text. The numbers of seats are settings. */
  getLicences: Call<object, Licences & { fullText: Licences }>;
}
