import {
  coreFields,
  quote,
  refusal,
  type Custody,
  type DiaryItem,
  type Field,
  type Revision,
  type Schema,
  type Stamp,
  type StoredEntry,
  type Value,
  type Values,
} from '@redress/model';
import { isAttachment, recordUses } from '../attachments/uses.js';
import { databaseError, LostRace, sqlStates } from '../connections/database-errors.js';
import { fenceCheck, prepared, type Statement } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { feedJson } from '../feed/feed-rows.js';
import { columnFields, columnName, indexName, isDiary, tablesOf, writeSql } from '../tables/schema-tables.js';
import { cellOf } from './cells.js';
import { nextEntryIdSql } from './entry-ids.js';
import { historyJson, type RecordedChange } from './history.js';
import { Selection, type EntryRow } from './selection.js';

/** All that one write puts into an entry's tables. */
export interface EntryWrite {
  /** Undefined takes the schema's next id. */
  readonly entryId: string | undefined;
  /** The call found the id free, so if it is taken now, another call was quicker. */
  readonly idWasFree?: boolean;
  /** The entry's values before, unless it is new. */
  readonly stored?: Values;
  /** New values for columns, by field id. */
  readonly values: ReadonlyMap<number, Value>;
  readonly diaryItems: ReadonlyMap<number, readonly DiaryItem[]>;
  readonly history: readonly RecordedChange[];
  readonly operation: Revision['operation'];
  readonly user: string;
  readonly time: number;
}

/** A write met a unique index. The server words the refusal, since it knows which values the caller may see. */
export class NotUnique extends Error {
  constructor(readonly fields: readonly Field[]) {
    super('A unique index refused the entry');
  }
}

const preparedPerSchema = 100;
/** The parameters before it are the fence's three, the id, user, time, operation, history and feed. */
const firstCell = 10;
const tables = new WeakMap<Schema, EntryTable>();

/** The custody follows the row's cells. */
function withCustody(selection: Selection, row: EntryRow): StoredEntry {
  const custody = row.at(-1) as unknown as Custody | null;
  return custody ? { ...selection.entryFrom(row), custody } : selection.entryFrom(row);
}

/** Reads and writes single entries, each in one statement. */
export class EntryTable {
  readonly #names: ReturnType<typeof tablesOf>;
  readonly #columns: readonly Field[];
  readonly #attachments: readonly Field[];
  readonly #row: Selection;
  readonly #statements = new Map<string, Statement>();
  readonly #selections = new Map<string, Selection>();

  private constructor(readonly schema: Schema) {
    this.#names = tablesOf(schema.id);
    this.#columns = columnFields(schema).filter(({ id }) => id !== coreFields.entryId);
    this.#attachments = this.#columns.filter(isAttachment);
    this.#row = new Selection(schema, columnFields(schema));
  }

  static of(schema: Schema): EntryTable {
    let table = tables.get(schema);
    if (!table) tables.set(schema, (table = new EntryTable(schema)));
    return table;
  }

  /** Reads all columns, and those diaries that are among `fields`. */
  async read(work: Work, entryId: string, fields: readonly Field[] = []): Promise<StoredEntry | undefined> {
    const diaries = fields.filter(isDiary);
    const key = `read ${diaries.map(({ id }) => id).join()}`;
    const selection = this.#selections.get(key) ?? new Selection(this.schema, [...this.#row.fields, ...diaries]);
    if (this.#selections.size < preparedPerSchema) this.#selections.set(key, selection);

    const [row] = await work.query<EntryRow>(
      this.#statement(key, () => this.#selectSql(selection)),
      [entryId],
    );
    return row && withCustody(selection, row);
  }

  /** Like `read`, and nobody else changes the entry until the commit. */
  async lock(work: Work, entryId: string, fields: readonly Field[] = []): Promise<StoredEntry | undefined> {
    work.begin();
    const statement = this.#statement('lock', () => `${this.#selectSql(this.#row)} FOR UPDATE`);
    const [row] = await work.query<EntryRow>(statement, [entryId]);
    // A statement that waited for the lock sees the newest row, but the diaries as they were before the wait.
    return row && fields.some(isDiary) ? this.read(work, entryId, fields) : row && withCustody(this.#row, row);
  }

  insert(work: Work, write: EntryWrite): Promise<{ id: string; version: number }> {
    return this.#write(work, 'insert', write, this.#columns, (cells) => {
      const columns = this.#columns.map(({ id }) => columnName(id));
      return `INSERT INTO ${this.#names.entries} (c1, version, ${columns.join(', ')})
        SELECT coalesce($4::text, ${nextEntryIdSql(this.schema)}), 1, ${cells.join(', ')} WHERE ${fenceCheck}`;
    });
  }

  /** The entry must be locked. */
  update(work: Work, write: EntryWrite): Promise<{ id: string; version: number }> {
    const fields = this.#columns.filter(({ id }) => write.values.has(id));
    return this.#write(work, `update ${fields.map(({ id }) => id).join()}`, write, fields, (cells) => {
      const assignments = [
        'version = version + 1',
        ...fields.map(({ id }, at) => `${columnName(id)} = ${cells[at] ?? ''}`),
      ];
      return `UPDATE ${this.#names.entries} SET ${assignments.join(', ')} WHERE c1 = $4::text AND ${fenceCheck}`;
    });
  }

  /** The entry must be locked. */
  async delete(work: Work, { id, version, values }: StoredEntry, { user, time }: Stamp): Promise<void> {
    const { entries, diary, history } = this.#names;
    const sql =
      () => `WITH d AS (DELETE FROM ${diary} WHERE entry_id = $1), h AS (DELETE FROM ${history} WHERE entry_id = $1),
      f AS (${this.#feedSql} VALUES ($1, $2, $3, to_timestamp($4), 'delete', $5))
      DELETE FROM ${entries} WHERE c1 = $1`;
    await work.query(this.#statement('delete', sql), [
      id,
      version,
      user,
      time,
      feedJson(this.schema, undefined, values, new Map()),
    ]);
    if (this.#attachments.length > 0) await recordUses(work, this.schema.id, id, this.#attachments);
  }

  /** The entry must be locked. */
  async clearDiaries(work: Work, entryId: string): Promise<void> {
    await work.query({ text: `DELETE FROM ${this.#names.diary} WHERE entry_id = $1` }, [entryId]);
  }

  get #feedSql(): string {
    return `INSERT INTO ${this.#names.feed} (entry_id, version, login, time, operation, cells)`;
  }

  #selectSql(selection: Selection): string {
    return `SELECT ${selection.sql}, e.custody FROM ${this.#names.entries} e WHERE e.c1 = $4 AND ${fenceCheck}`;
  }

  async #write(
    work: Work,
    key: string,
    write: EntryWrite,
    fields: readonly Field[],
    rowSql: (cells: string[]) => string,
  ) {
    const items = [...write.diaryItems].flatMap(([field, added]) => added.map((item) => ({ field, ...item })));
    const hasNotes = items.length > 0;
    const values: unknown[] = [write.entryId, write.user, write.time, write.operation];
    values.push(write.history.length > 0 ? historyJson(write.history) : null);
    values.push(feedJson(this.schema, write.stored, write.values, write.diaryItems));
    for (const { id } of fields) values.push(cellOf(write.values.get(id) ?? null));
    if (hasNotes) values.push(JSON.stringify(items));

    const statement = this.#statement(hasNotes ? `${key} with notes` : key, () => {
      const notes = `, d AS (INSERT INTO ${this.#names.diary} (entry_id, field_id, login, time, text)
        SELECT e.c1, n.field, n.user, to_timestamp(n.time), n.text FROM e, ROWS FROM (
          json_to_recordset($${firstCell + fields.length}::json) AS (field int, "user" text, time float8, text text)
        ) WITH ORDINALITY n ORDER BY n.ordinality)`;
      return `WITH e AS (${rowSql(fields.map((field, at) => writeSql(field, `$${firstCell + at}`)))} RETURNING c1, version),
        h AS (INSERT INTO ${this.#names.history} (entry_id, version, login, time, operation, changes)
          SELECT c1, version, $5::text, to_timestamp($6::float8), $7::text, $8::jsonb FROM e WHERE $8::jsonb IS NOT NULL),
        f AS (${this.#feedSql} SELECT c1, version, $5::text, to_timestamp($6::float8), '${write.stored ? 'set' : 'create'}', $9::json FROM e)
        ${hasNotes ? notes : ''} SELECT c1, version FROM e`;
    });

    const attached = this.#attachments.filter(({ id }) => write.values.has(id));
    if (attached.length > 0) work.begin();
    const [row] = await work.query<[string, number]>(statement, values).catch((thrown: unknown) => {
      throw this.#failure(thrown, write);
    });
    if (!row) throw new Error('The entry to be updated was not locked');
    if (attached.length > 0) await recordUses(work, this.schema.id, row[0], attached, write.values);
    return { id: row[0], version: row[1] };
  }

  #failure(thrown: unknown, write: EntryWrite): unknown {
    const { schema } = this;
    const { code, constraint } = databaseError(thrown) ?? {};
    if (code === sqlStates.idsUsedUp) {
      const text = `Schema ${quote(schema.name)} has used up its entry ids: no higher number fits in field 1.`;
      return refusal('pastLimit', text, { schema: schema.name });
    }
    if (code !== sqlStates.notUnique) return thrown;

    const index = schema.definition.indexes.find((it) => indexName(schema.id, it) === constraint);
    if (index) return new NotUnique(index.fields.map((id) => schema.field(id)));
    const idTaken = constraint === `s${schema.id}_pkey` && write.entryId !== undefined;
    // Otherwise a merge took the next id first, or the index belongs to a change of definitions that is under way.
    return idTaken && !write.idWasFree ? new NotUnique([schema.field(coreFields.entryId)]) : new LostRace();
  }

  /** The first shapes of statement are prepared; a client that sends ever new ones cannot fill the connections. */
  #statement(key: string, sql: () => string): Statement {
    const known = this.#statements.get(key);
    if (known) return known;
    const statement = prepared(sql());
    if (this.#statements.size >= preparedPerSchema) return { ...statement, name: undefined };
    this.#statements.set(key, statement);
    return statement;
  }
}
