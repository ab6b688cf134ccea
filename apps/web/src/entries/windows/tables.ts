import type { Entry, Qualification, Schema, Value } from '@redress/model';
import type { ActiveLinks } from '@redress/workflow';
import { calls } from '../../server/calls.js';
import { fetchSchema } from '../../server/definitions.js';
import { createStore } from '../../ui/store.js';

export interface TableRows {
  readonly status: 'loading' | 'listed' | 'failed';
  readonly error?: unknown;
  /** The schema of the rows. */
  readonly source?: Schema;
  readonly rows: readonly Entry[];
  readonly more?: boolean;
  /** An entry id. */
  readonly selected?: string;
}

const mostRows = 500;

/** The rows of a window's tables. */
export class Tables {
  readonly state = createStore<ReadonlyMap<number, TableRows>>(new Map());
  /** The search that each table last made. */
  readonly #asked = new Map<number, { readonly search: string }>();

  constructor(
    private readonly schema: Schema,
    private readonly links: ActiveLinks,
  ) {}

  /** With the values that the window has now. */
  qualificationOf(id: number): Qualification | undefined {
    const qualification = this.#tableOf(id)?.qualification;
    return qualification && this.links.withWindowValues(qualification);
  }

  /** Differs whenever the table's search does. */
  searchOf(id: number): string {
    try {
      return JSON.stringify([this.qualificationOf(id)]);
    } catch {
      // A refresh meets the same fault, and shows it.
      return '';
    }
  }

  async follow(id: number): Promise<void> {
    if (this.#asked.get(id)?.search !== this.searchOf(id)) await this.refresh(id);
  }

  async refresh(id: number): Promise<void> {
    const asked = this.#ask(id);
    this.#set(id, { rows: [], ...this.state.get().get(id), status: 'loading' });
    const found = await this.#list(id).catch((error: unknown): TableRows => ({ status: 'failed', error, rows: [] }));
    if (this.#asked.get(id) !== asked) return;
    const chosen = found.rows.find((row) => row.id === this.state.get().get(id)?.selected) ?? found.rows[0];
    this.#set(id, { ...found, selected: chosen?.id });
  }

  clear(id: number): void {
    this.#ask(id);
    this.#set(id, { status: 'listed', rows: [] });
  }

  select(id: number, selected: string): void {
    const table = this.state.get().get(id);
    if (table) this.#set(id, { ...table, selected });
  }

  /** What the selected row has in a column. */
  valueOf(column: { readonly table: number; readonly field: number }): Value {
    const table = this.state.get().get(column.table);
    return table?.rows.find((row) => row.id === table.selected)?.values.get(`${column.field}`) ?? null;
  }

  #tableOf(id: number) {
    const type = this.schema.find(id)?.type;
    return type?.kind === 'layout' ? type.table : undefined;
  }

  #ask(id: number) {
    const asked = { search: this.searchOf(id) };
    this.#asked.set(id, asked);
    return asked;
  }

  #set(id: number, table: TableRows): void {
    this.state.set(new Map([...this.state.get(), [id, table]]));
  }

  async #list(id: number): Promise<TableRows> {
    const table = this.#tableOf(id);
    if (!table) return { status: 'listed', rows: [] };
    const columns = this.schema.fields.flatMap(({ type }) =>
      type.kind === 'layout' && type.column?.table === id ? [type.column.field] : [],
    );
    const [source, { entries, nextPageToken }] = await Promise.all([
      fetchSchema(table.schema),
      calls.listEntries({
        schema: table.schema,
        qualification: this.qualificationOf(id),
        sort: [],
        projection: { fields: [...new Set(columns)], keyById: true },
        pageSize: Math.min(table.maxRows || mostRows, mostRows),
      }),
    ]);
    return { status: 'listed', source, rows: entries, more: Boolean(nextPageToken) };
  }
}
