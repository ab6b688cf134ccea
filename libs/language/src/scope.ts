import {
  noSchema,
  type Calendar,
  type Fetched,
  type FieldSource,
  type Keyword,
  type Locale,
  type Schema,
  type Value,
} from '@redress/model';

/** Where a qualification or an assignment stands, which decides what it may hold and what its names mean. */
export interface Scope {
  /** Whose fields `'Name'` means. */
  readonly schema: Schema;
  /** Whose fields `$Name$` means. Unset means `schema`, except in a search, which then has no current entry. */
  readonly current?: Schema;
  /**
   * For a search without `current`: there will be a current entry, but of any schema, as when a menu is opened. Its
   * fields are then written `$id$` and go with every type. Values must take their places before the search runs.
   */
  readonly anyCurrent?: boolean;
  /**
   * - `search` goes to the database, so it reads stored fields only.
   * - `condition` is a filter's own, and can use `TR.`, `DB.` and display-only fields.
   * - `assignment` can hold functions, look-ups, processes and SQL. All its fields are those of the current entry.
   */
  readonly use: 'search' | 'condition' | 'assignment';
  /** For a search that a peer runs. Its schema is not known here, so `'Name'` can be any name or id. */
  readonly atPeer?: boolean;
  readonly findSchema?: (name: string) => Schema | undefined;
  /** The view whose labels may stand for names. A field that is not on it has the label of its first display. */
  readonly viewId?: number;
  /** Lets a check read dates. Without it, most faulty dates are found only when they are used. */
  readonly locale?: Locale;
}

/** What evaluation reads. */
export interface Environment {
  /** Status history comes from field 15. A diary is a diary value, or a character value if it is a new note. */
  field(fieldId: number, source: FieldSource): Value;
  /** Never asked for TIMESTAMP, TIME, DATE or WEEKDAY, which follow from `now` and `locale`. */
  keyword(keyword: Keyword): Value;
  /** Is given the very node that `operandsOf` yields. */
  lookup?(node: Fetched): Value;
  /** Refuses a name that no calendar has. */
  calendar?(name: string): Calendar;
  readonly now: number;
  readonly locale: Locale;
  readonly caseSensitive: boolean;
}

/** What it takes to read and write dates. */
export type Clock = Pick<Environment, 'now' | 'locale'>;

export function schemaOf(source: FieldSource, { schema, current, use }: Scope): Schema | undefined {
  if (use === 'assignment') return current ?? schema;
  if (source !== 'current') return schema;
  return use === 'search' ? current : (current ?? schema);
}

/** The scope of the qualification in a look-up. */
export const lookupScope = (searched: Schema, outer: Scope): Scope => ({
  schema: searched,
  current: outer.current ?? outer.schema,
  use: 'search',
  locale: outer.locale,
});

/** The scope of a search at a peer: that of a look-up in `outer`, or else that of a menu. */
export const peerScope = (outer?: Scope): Scope => ({
  ...(outer ? lookupScope(noSchema, outer) : { schema: noSchema, anyCurrent: true, use: 'search' }),
  atPeer: true,
});
