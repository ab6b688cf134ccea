import { coreFields, type Field, type SortKey } from '@redress/model';
import { columnType } from '../tables/schema-tables.js';
import type { SearchSql } from './search-sql.js';

/** Where an entry stands in an order: its value for each key, as PostgreSQL writes it. */
export type Position = readonly (string | null)[];

const neverNull: readonly number[] = [coreFields.entryId, coreFields.createDate, coreFields.modifiedDate];

/** A total order of entries. Null comes after every value, as it does in an index. */
export class Ordering {
  readonly #keys: readonly (SortKey<Field> & { readonly sql: string })[];

  constructor(
    private readonly search: SearchSql,
    sort: readonly SortKey<Field>[],
  ) {
    const idAt = sort.findIndex(({ field }) => field.id === coreFields.entryId);
    const byId = { field: search.scope.schema.field(coreFields.entryId), descending: false };
    const keys = idAt < 0 ? [...sort, byId] : sort.slice(0, idAt + 1);
    this.#keys = keys.map((key) => ({ ...key, sql: search.column(key.field) }));
  }

  get length(): number {
    return this.#keys.length;
  }

  orderBy(): string {
    return `ORDER BY ${this.#keys.map(({ sql, descending }) => (descending ? `${sql} DESC` : sql)).join(', ')}`;
  }

  position(): string {
    return `ARRAY[${this.#keys.map(({ sql }) => `${sql}::text`).join(', ')}] AS position`;
  }

  /** A condition for the entries that follow a position, so that a late page costs no more than the first. */
  after(position: Position): string {
    return this.#keys.reduceRight((rest, { field, sql, descending }, at) => {
      const text = position[at] ?? null;
      if (text === null) return descending ? `(${sql} IS NOT NULL OR ${rest})` : `(${sql} IS NULL AND ${rest})`;

      const value = this.search.parameters.add(text, columnType(field).sql);
      const beyond = descending ? '<' : '>';
      const follows = `(${sql} ${beyond}= ${value} AND (${sql} ${beyond} ${value} OR ${rest}))`;
      const nullsFollow = !descending && !(neverNull.includes(field.id) && sql.startsWith('e.'));
      return nullsFollow ? `(${follows} OR ${sql} IS NULL)` : follows;
    }, 'false');
  }
}
