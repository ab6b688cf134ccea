import type { InfoValue } from '../calls/server-calls.js';
import type { Settings } from '../definitions/settings.js';
import { refusal, type Refusal } from '../messages.js';
import { excerpt, quote } from '../text.js';

interface Described {
  readonly code: number;
  readonly name: string;
  /** Another name that Remedy has for it. */
  readonly alias?: string;
  /** What `ar.conf` calls it. */
  readonly label?: string;
  /** Why it has no value here, or no effect. */
  readonly remark?: string;
}

/** Remedy's view of one of our settings. */
interface Stored {
  readonly read: (settings: Settings) => InfoValue;
  /** What it takes, to complete "must be …". */
  readonly takes: string;
  /** Undefined if the value is not of that kind. Limits are checked on the settings. */
  readonly parse: (value: InfoValue) => Partial<Settings> | undefined;
}

interface Constant {
  readonly value: InfoValue;
}

/** It has to be looked up. */
interface Fact<Name> {
  readonly fact: Name;
}

export type Item<FactName = never> = Described & (Stored | Constant | Fact<FactName>);

/** An item of server information or of full-text information. */
export type AnyInfoItem = Item<string>;

export interface ItemList<Each extends Described> {
  /** Completes "There is no …". */
  readonly noun: string;
  /** What Remedy puts before each name. */
  readonly prefix: string;
  readonly items: readonly Each[];
}

export function findItem<Each extends Described>({ noun, prefix, items }: ItemList<Each>, given: string): Each {
  const wanted = given.trim().toUpperCase().replaceAll('-', '_');
  const item = items.find(({ code, name, alias = name, label }) =>
    [String(code), name, prefix + name, alias, prefix + alias, label?.toUpperCase().replaceAll('-', '_')].includes(
      wanted,
    ),
  );
  if (item) return item;
  throw refusal('noSuchInfoItem', `There is no ${noun} ${quote(given)}.`, { value: excerpt(given) });
}

export const isSetting = <FactName>(item: Item<FactName>): item is Described & Stored => 'parse' in item;

const textOf = (value: InfoValue) => (typeof value === 'object' ? (value ?? []).join(' ') : String(value));

function numberOf(value: InfoValue): number | undefined {
  const text = textOf(value).trim();
  return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

export function flagOf(value: InfoValue): number | undefined {
  const text = textOf(value).trim();
  if (/^(1|t|true|y|yes|on)$/i.test(text)) return 1;
  return /^(0|f|false|n|no|off)$/i.test(text) ? 0 : undefined;
}

const notSettable = ({ name, remark = 'It describes the install.' }: Described): Refusal =>
  refusal('infoNotSettable', `${name} cannot be changed. ${remark}`, { field: name });

export function unfitValue(name: string, takes: string, value: InfoValue): Refusal {
  const text = textOf(value);
  return refusal('badSetting', `${name} must be ${takes}, not ${quote(text)}.`, { field: name, value: excerpt(text) });
}

/** The settings with one item set. An item that is not stored takes only the value that it always has. */
export function withItem<FactName>(settings: Settings, item: Item<FactName>, value: InfoValue): Settings {
  if (!isSetting(item)) {
    if ('value' in item && item.value !== null && item.value === flagOf(value)) return settings;
    throw notSettable(item);
  }
  const changes = item.parse(value);
  if (changes) return { ...settings, ...changes };
  throw unfitValue(item.name, item.takes, value);
}

type KeyOf<Type> = { [Key in keyof Settings]: Type extends Settings[Key] ? Key : never }[keyof Settings];

const stored = <Key extends keyof Settings>(
  key: Key,
  takes: string,
  read: (setting: Settings[Key]) => InfoValue,
  parse: (value: InfoValue) => Settings[Key] | undefined,
): Stored => ({
  takes,
  read: (settings) => read(settings[key]),
  parse(value) {
    const setting = parse(value);
    return setting === undefined ? undefined : { [key]: setting };
  },
});

const same = (setting: InfoValue) => setting;
const wordsOf = (value: InfoValue) => [
  ...new Set(
    textOf(value)
      .split(/[\s,;]+/)
      .filter(Boolean),
  ),
];

export const flag = (key: KeyOf<boolean>): Stored =>
  stored(key, '0 or 1 (F or T)', Number, (value) => [false, true][flagOf(value) ?? -1]);

export const count = (key: KeyOf<number>): Stored => stored(key, 'a whole number from 0 up', same, numberOf);

/** Null stands for 0. */
export const optionalCount = (key: KeyOf<number>): Stored =>
  stored(
    key,
    'a whole number or null',
    (setting) => setting || null,
    (value) => (textOf(value) === '' ? 0 : numberOf(value)),
  );

export const text = (key: KeyOf<string>): Stored => stored(key, 'text', same, textOf);

export const words = (key: KeyOf<readonly string[]>): Stored => stored(key, 'words', same, wordsOf);

export const numbers = (key: KeyOf<readonly number[]>): Stored =>
  stored(
    key,
    'numbers with spaces between them',
    (setting) => setting.join(' '),
    (value) => (wordsOf(value).every((word) => numberOf(word) !== undefined) ? wordsOf(value).map(Number) : undefined),
  );

/** The choices are numbered from `first`. */
export const choice = <Key extends keyof Settings>(key: Key, choices: readonly Settings[Key][], first = 0): Stored =>
  stored(
    key,
    `a number from ${first} to ${first + choices.length - 1}`,
    (setting) => first + choices.indexOf(setting),
    (value) => choices[(numberOf(value) ?? -1) - first],
  );
