import {
  quote,
  type Catalog,
  type Keyword,
  type PeerAnswer,
  type PeerQuery,
  type Schema,
  type SqlStatement,
  type StoredEntry,
  type Value,
} from '@redress/model';
import type { Programs } from '@redress/service-kit';
import { findEntries, type AdministratorSql, type Meter } from '@redress/store';
import {
  assign,
  type Change,
  type ChangeEnvironment,
  type Pushed,
  type WorkflowHost,
  type WorkflowSearch,
} from '@redress/workflow';
import type { MenuFiles } from '../menus/menu-files.js';
import type { Peers } from '../peers/peers.js';
import type { EntryCall } from './entry-call.js';
import { lockMatches } from './joined-entries.js';
import { serverKeyword } from './server-keywords.js';
import { applyDefaults } from './system-values.js';
import { assertEntryId, noSuchEntry } from './value-checks.js';

/** What workflow can reach beyond entries, as far as the operator allows. */
export interface Outside {
  readonly programs: Programs;
  readonly sql: AdministratorSql;
  readonly menuFiles: MenuFiles;
  readonly peers: Peers;
  readonly meter: Meter;
}

/** Does for the workflow of one call what it cannot do itself. */
export class ServerHost implements WorkflowHost {
  hasWritten = false;
  lastId?: string;
  lastCount?: number;

  /** The entries that workflow has changed or deleted, by schema and id. */
  readonly #rewritten = new Set<string>();

  constructor(private readonly call: EntryCall) {}

  hasRewritten({ schema, stored }: Change): boolean {
    return this.hasWritten && stored !== undefined && this.#rewritten.has(`${schema.id} ${stored.id}`);
  }

  get catalog(): Catalog {
    return this.call.catalog;
  }

  get revealsValues(): boolean {
    return this.call.caller.principal.administrator && !this.call.distribution.answersPeer;
  }

  get dryRun(): boolean {
    return this.call.dryRun;
  }

  get meter(): Meter {
    return this.call.outside.meter;
  }

  keyword(keyword: Keyword): Value {
    return serverKeyword(keyword, this.call.caller, this);
  }

  find(search: WorkflowSearch): Promise<readonly StoredEntry[]> {
    return this.#find(search, false);
  }

  findForChange(search: WorkflowSearch): Promise<readonly StoredEntry[]> {
    const { schema } = search;
    return schema.members ? lockMatches(this.call, schema, () => this.#find(search, false)) : this.#find(search, true);
  }

  create(schema: Schema, pushed: Pushed): Promise<void> {
    return this.#writing('create', schema, '', async () => {
      const environment = this.#receive(this.call.begin(schema, 'create'), pushed);
      applyDefaults(environment);
      this.lastId = (await this.call.write(environment.change, { whole: true })).id;
    });
  }

  set(schema: Schema, entryId: string, pushed: Pushed): Promise<void> {
    return this.#writing('set', schema, entryId, async () => {
      const stored = await this.call.lock(schema, entryId, 'set');
      if (stored)
        await this.call.write(this.#receive(this.call.begin(schema, 'set', stored), pushed).change, { whole: false });
    });
  }

  delete(schema: Schema, entryId: string): Promise<void> {
    return this.#writing('delete', schema, entryId, async () => {
      const stored = await this.call.lock(schema, entryId, 'delete');
      if (stored) await this.call.delete(schema, stored);
    });
  }

  service(schema: Schema, entryId: string | undefined, pushed: Pushed): Promise<ChangeEnvironment> {
    return this.#traced('service', schema, entryId ?? '', async () => {
      if (entryId !== undefined) assertEntryId(schema, entryId);
      const stored =
        entryId === undefined
          ? undefined
          : await this.call.read(schema, entryId, 'service', schema.storedFields, 'workflow');
      if (entryId !== undefined && !stored) throw noSuchEntry(schema, entryId);

      const environment = this.#receive(this.call.begin(schema, 'service', stored), pushed);
      await this.call.runFilters(environment.change);
      return environment;
    });
  }

  async amend(written: Change, edit: (change: Change) => Promise<void>): Promise<void> {
    const { schema, entryId, operation } = written;
    const isStored = operation === 'create' || operation === 'set' || operation === 'merge';
    const stored = isStored && entryId !== undefined ? await this.call.lock(schema, entryId, operation) : undefined;
    if (!stored) return edit(written);

    const { change } = this.call.begin(schema, 'set', stored);
    await edit(change);
    if (change.sent.size > 0)
      await this.#writing('amend', schema, stored.id, () => this.call.store(change, { whole: false }));
  }

  attempt<T>(work: () => Promise<T>): Promise<T> {
    return this.call.work.attempt(work);
  }

  async askPeer(server: string, query: PeerQuery): Promise<PeerAnswer> {
    const answer = await this.call.outside.peers.ask(server, query, this.call.caller.context);
    this.lastCount = answer.rows.length;
    return answer;
  }

  async runProcess(commandLine: readonly string[]): Promise<string> {
    await this.call.work.confirm();
    return this.call.outside.programs.run(commandLine, {
      patience: this.catalog.settings.setProcessSeconds || Infinity,
    });
  }

  async querySql(statement: SqlStatement, limit: number): Promise<readonly (readonly Value[])[]> {
    await this.call.work.confirm();
    // It has a connection of its own, so anything that it wrote would outlive a rollback.
    return (await this.call.outside.sql.query(statement, { limit, readOnly: true })).rows;
  }

  #receive(environment: ChangeEnvironment, { values, origin }: Pushed): ChangeEnvironment {
    const assigned = [...values].map(([field, value]) => ({ field, value, readsTarget: false }));
    assign({ environment, report: (message) => this.call.run.report(message) }, assigned, origin);
    return environment;
  }

  async #writing(operation: string, schema: Schema, entryId: string, work: () => Promise<unknown>): Promise<void> {
    this.call.work.begin();
    this.hasWritten = true;
    await this.#traced(operation, schema, entryId, work);
    this.#rewritten.add(`${schema.id} ${entryId}`);
  }

  #traced<T>(operation: string, schema: Schema, entryId: string, work: () => Promise<T>): Promise<T> {
    return (
      this.call.run.tracer?.step('operation', `${operation} ${quote(schema.name)} ${entryId}`.trim(), work) ?? work()
    );
  }

  async #find({ schema, current, limit, ...search }: WorkflowSearch, lock: boolean): Promise<StoredEntry[]> {
    const query = { ...search, scope: { schema, current, use: 'search' }, sort: [] } as const;
    const found = await findEntries(this.call.work, this.call.caller.context, query, { limit, lock });
    this.lastCount = found.length;
    return found;
  }
}
