/** One note in a diary. Times here and everywhere in the model are whole seconds since 1970, UTC. */
export interface DiaryItem {
  readonly user: string;
  readonly time: number;
  readonly text: string;
}

/** Who last moved an entry into a status, and when. */
export interface StatusVisit {
  readonly status: number;
  /** Filled in for callers. On input it wins over `status`. */
  readonly label?: string;
  readonly user: string;
  readonly time: number;
}

export type ScalarValue =
  | { readonly type: 'integer'; readonly value: number }
  | { readonly type: 'real'; readonly value: number }
  /** Plain digits such as `-12.50`, never an exponent. */
  | { readonly type: 'decimal'; readonly value: string }
  | { readonly type: 'character'; readonly value: string }
  /** The label is filled in for callers; the number is the value. */
  | { readonly type: 'selection'; readonly value: number; readonly label?: string }
  | { readonly type: 'time'; readonly value: number }
  /** Days since 1970-01-01. */
  | { readonly type: 'date'; readonly value: number }
  /** Seconds since midnight. */
  | { readonly type: 'timeOfDay'; readonly value: number };

/** Amounts are written as decimals are. */
export interface CurrencyValue {
  readonly type: 'currency';
  readonly amount: string;
  readonly code: string;
  /** When the functional amounts were worked out. */
  readonly conversionTime?: number;
  readonly functional: readonly { readonly code: string; readonly amount: string }[];
}

export interface AttachmentValue {
  readonly type: 'attachment';
  readonly name: string;
  readonly bytes: number;
  /** Names the content. An upload gives one, with which its user can put the content into an entry. */
  readonly contentId: string;
}

/** What a field holds. A note to be added to a diary is a character value; a diary value is the whole diary. */
export type Value =
  | null
  | ScalarValue
  | CurrencyValue
  | AttachmentValue
  | { readonly type: 'diary'; readonly items: readonly DiaryItem[] }
  | { readonly type: 'statusHistory'; readonly visits: readonly StatusVisit[] };

export type ValueType = NonNullable<Value>['type'];

/** An entry's values by field id. */
export type Values = ReadonlyMap<number, Value>;

export const character = (value: string): ScalarValue => ({ type: 'character', value });
export const integer = (value: number): ScalarValue => ({ type: 'integer', value });
export const time = (value: number): ScalarValue => ({ type: 'time', value });

export const textIn = (value: Value | undefined): string | undefined =>
  value?.type === 'character' ? value.value : undefined;

export const numberIn = (value: Value | undefined): number | undefined =>
  value && 'value' in value && typeof value.value === 'number' ? value.value : undefined;

/** Neither null nor the empty string satisfies a required field. */
export const isBlank = (value: Value | undefined): boolean =>
  !value || textIn(value) === '' || (value.type === 'diary' && value.items.length === 0);

export const secondsNow = (): number => Math.floor(Date.now() / 1000);
