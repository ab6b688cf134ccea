import type { Environment } from '@redress/language';
import {
  character,
  reservedFields,
  integer,
  quote,
  refusal,
  type Calendar,
  type Fetched,
  type Field,
  type FieldSource,
  type Keyword,
  type Locale,
  type Refusal,
  type Value,
} from '@redress/model';
import type { Change } from './change.js';
import { defaultForField, keywordForField } from './defaults.js';
import type { WorkflowHost } from './ports.js';

const maskedPassword = character('***');

/** What conditions and assignments see of a change. */
export class ChangeEnvironment implements Environment {
  readonly now: number;
  readonly locale: Locale;
  readonly caseSensitive: boolean;
  /** The values fetched for the action at hand. */
  fetched?: ReadonlyMap<Fetched, Value>;
  /** What the error handler at hand is to deal with. */
  failure?: Refusal;

  constructor(
    readonly change: Change,
    private readonly host: Pick<WorkflowHost, 'catalog' | 'keyword'>,
  ) {
    const { timeZone, caseSensitive } = host.catalog.settings;
    this.now = change.time;
    this.locale = { zone: timeZone };
    this.caseSensitive = caseSensitive;
  }

  field(fieldId: number, source: FieldSource): Value {
    const { change } = this;
    if (source === 'stored') return change.storedValue(fieldId);
    const value = source === 'transaction' ? (change.sent.get(fieldId) ?? null) : change.value(fieldId);
    return fieldId === reservedFields.password && value ? maskedPassword : value;
  }

  unmasked(fieldId: number): Value {
    return this.change.value(fieldId);
  }

  keyword(keyword: Keyword): Value {
    if (keyword === 'SCHEMA') return character(this.change.schema.name);
    if (keyword === 'OPERATION') return character(this.change.operation.toUpperCase());
    if (keyword === 'ERRNO') return integer(this.failure?.number ?? 0);
    if (keyword === 'ERRMSG') return this.failure ? character(this.failure.message) : null;
    return this.host.keyword(keyword);
  }

  lookup(node: Fetched): Value {
    return this.fetched?.get(node) ?? null;
  }

  calendar(name: string): Calendar {
    const calendar = this.host.catalog.named('calendar').find(name);
    if (!calendar) throw refusal('noSuchCalendar', `There is no calendar ${quote(name)}.`);
    return calendar;
  }

  /** What a keyword means as the value of a field in this change's schema, or in `schema`. */
  keywordFor(field: Field, keyword: Keyword, schema = this.change.schema): Value {
    return keywordForField(keyword, field, schema, this);
  }

  defaultOf(field: Field, schema = this.change.schema): Value {
    return defaultForField(field, schema, this);
  }
}
