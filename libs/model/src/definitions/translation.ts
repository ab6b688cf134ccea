import type { NetworkEvent } from '../events.js';
import type { Qualification } from '../expressions.js';
import type { Described } from './described.js';

export const translationActions = ['create', 'clear', 'ignore'] as const;
export type TranslationAction = (typeof translationActions)[number];

export interface EventCondition {
  /** A part of the event, such as `source`, `binding.2` or `label.severity`. One that it lacks is empty. */
  readonly part: string;
  /** One of them must match the whole part. `*` is any text, `?` any character, and `\` makes the next one plain. */
  readonly patterns: readonly string[];
}

export interface FieldTemplate<Ref = number> {
  readonly field: Ref;
  /** Text in which `$part$` is a part of the event, `$a|b$` the first that is not empty, and `$$` a dollar sign. */
  readonly template: string;
}

/** What becomes of some traps or alerts. An event goes to the first that matches, by order and then by name. */
export interface Translation extends Described {
  readonly enabled: boolean;
  readonly order: number;
  readonly event: NetworkEvent['kind'];
  /** All must hold. */
  readonly conditions: readonly EventCondition[];
  /** `create` makes an entry unless its key has an open one. `clear` changes that entry, and parts it from the key. */
  readonly action: TranslationAction;
  /** Empty for `ignore`. */
  readonly schema: string;
  /** A template. Events with the same key in one schema are the same. Empty means the event's own identity. */
  readonly key: string;
  /** What a new entry gets, or what a clearing event sets. */
  readonly values: readonly FieldTemplate[];
  /** An integer field for the number of events. */
  readonly countField?: number;
  readonly repeatValues: readonly FieldTemplate[];
  /** Holds while an entry is open. Unset means that its status is not named like one that ends the work. */
  readonly openQualification?: Qualification;
}

export const translationDefaults = {
  enabled: true,
  order: 500,
  event: 'trap',
  conditions: [],
  action: 'create',
  schema: '',
  key: '',
  values: [],
  repeatValues: [],
} as const satisfies Partial<Translation>;
