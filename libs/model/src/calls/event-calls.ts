import type { Described } from '../definitions/described.js';
import type { FieldRef } from '../definitions/field.js';
import type { FieldTemplate, Translation, TranslationAction } from '../definitions/translation.js';
import type { Label, NetworkEvent } from '../events.js';
import type { Qualification } from '../expressions.js';
import type { Value } from '../values.js';
import type { Call } from './call.js';
import type { Draft } from './definition-calls.js';
import type { DefinitionCalls } from './workflow-calls.js';

type WithFields = 'values' | 'countField' | 'repeatValues' | 'openQualification';

export interface TranslationDraft extends Draft, Partial<Omit<Translation, keyof Described | WithFields>> {
  readonly values?: readonly FieldTemplate<FieldRef>[];
  readonly countField?: FieldRef | null;
  readonly repeatValues?: readonly FieldTemplate<FieldRef>[];
  readonly openQualification?: Qualification | string | null;
}

export interface TryEvent {
  readonly event: NetworkEvent;
  /** Takes part as if it had been saved. */
  readonly unsaved?: TranslationDraft;
  /** The stored translation that `unsaved` changes. Unset means that it is a new one. */
  readonly replaces?: string;
}

export interface TranslationMatch {
  readonly translation: string;
  readonly action: TranslationAction;
  readonly schema: string;
  readonly key: string;
  /** By field name: what a new entry gets, or what a clearing event sets. */
  readonly values: ReadonlyMap<string, Value>;
  readonly repeatValues: ReadonlyMap<string, Value>;
  /** One sentence for each value that had to be cut, left out or made up. */
  readonly adjustments: readonly string[];
}

export interface EventTrial {
  /** What conditions and templates can read of the event. */
  readonly parts: readonly Label[];
  /** In order, the translations before the match, or all of them. */
  readonly passed: readonly { readonly translation: string; readonly reason: string }[];
  readonly match?: TranslationMatch;
}

/** `schema` lists only those that write to that schema. */
export type TranslationCalls = DefinitionCalls<
  'translation',
  Translation,
  TranslationDraft,
  { readonly schema?: string }
> & {
  /** Changes nothing, and needs no event daemon. */
  tryEvent: Call<TryEvent, EventTrial>;
};

/** What can become of an event. */
export const eventOutcomes = [
  ...(['refused', 'unmatched', 'ignored', 'created', 'repeated', 'cleared', 'failed', 'dropped'] as const),
] as const;
export type EventOutcome = (typeof eventOutcomes)[number];

/** Of all replicas, since the install was made. `received` is the sum of the outcomes and `waiting`. */
export interface EventCounts extends Readonly<Record<EventOutcome, number>> {
  readonly received: number;
  /** Kept in the database until the entry server takes them. */
  readonly waiting: number;
  /** Datagrams for which the socket had no room, and which were so never received. Known on Linux only. */
  readonly overflowed: number;
}

export interface EventListener {
  readonly kind: 'snmp' | 'alerts';
  /** The name of the replica's machine. */
  readonly machine: string;
  readonly host: string;
  readonly port: number;
  readonly startTime: number;
  /** The ways in which a sender can prove itself: `community`, `user NAME`, `bearer` or `basic NAME`. */
  readonly accepts: readonly string[];
  /** For SNMP: in hex, the engine to which v3 informs are sent. */
  readonly engineId?: string;
}

export interface EventStatus {
  readonly listeners: readonly EventListener[];
  readonly counts: EventCounts;
  /** Why events are waiting, if something is wrong. */
  readonly obstacle?: string;
}

/** One event, or the last of several alike that were handled together. */
export interface RecentEvent {
  readonly time: number;
  readonly source: string;
  /** Unset if it was refused. */
  readonly event?: NetworkEvent;
  readonly outcome: EventOutcome;
  readonly count: number;
  readonly translation?: string;
  readonly schema?: string;
  readonly entryId?: string;
  /** Why it had this outcome, or which values had to be adjusted. */
  readonly reason?: string;
}

export interface EventCalls {
  getEventStatus: Call<object, EventStatus>;
  /** Newest first. The last 100 of each outcome are kept. An unset `limit` means 100. */
  listRecentEvents: Call<{ outcome?: EventOutcome; limit?: number }, { events: readonly RecentEvent[] }>;
}
