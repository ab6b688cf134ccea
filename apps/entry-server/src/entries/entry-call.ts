import { accessOf, submitterFaults } from '@redress/access';
import {
  isPassword,
  refuseOnError,
  secondsNow,
  warning,
  type Catalog,
  type Field,
  type Keyword,
  type Operation,
  type Schema,
  type StoredEntry,
  type Value,
} from '@redress/model';
import { EntryTable, findEntries, type Caller, type Work } from '@redress/store';
import {
  Change,
  ChangeEnvironment,
  filterPlan,
  FilterRun,
  isKeptByServer,
  type Pushed,
  type WorkflowHost,
  type WorkflowSearch,
} from '@redress/workflow';
import { afterDirectoryWrite, beforeDirectoryWrite } from '../directory/directory-rules.js';
import { resolveGroupLists } from '../directory/group-lists.js';
import { save } from './saving.js';
import { serverKeyword } from './server-keywords.js';
import { applyDefaults, recordStatus, stamp } from './system-values.js';
import { valueFaults, type Checks } from './value-checks.js';

export type WriteOptions = Omit<Checks, 'mayQuote'>;

/** Everything that one call does to entries: its own change, and those that its filters push. */
export class EntryCall implements WorkflowHost {
  readonly filters: FilterRun = new FilterRun(this);
  /** True once a push has run, which may have changed the call's own entry again. */
  pushed = false;
  lastId?: string;
  lastCount?: number;

  constructor(
    readonly caller: Caller,
    readonly work: Work,
  ) {}

  get catalog(): Catalog {
    return this.caller.catalog;
  }

  get revealsValues(): boolean {
    return this.caller.principal.administrator;
  }

  /** Starts a change. Its time is taken now, so call this once the stored entry is locked. */
  begin(schema: Schema, operation: Operation, stored?: StoredEntry): ChangeEnvironment {
    return new ChangeEnvironment(
      new Change(schema, operation, stored, this.caller.principal.login, secondsNow()),
      this,
    );
  }

  /** Locks an entry, and reads what the operation's filters need of it. */
  lock(schema: Schema, entryId: string, operation: Operation, fields: readonly Field[] = []) {
    const { diaries } = filterPlan(this.catalog, schema, operation);
    return EntryTable.of(schema).lock(this.work, entryId, [...diaries, ...fields]);
  }

  /** Takes a change through the filters and the checks into the database, and then makes its pushes. */
  async write(change: Change, options: WriteOptions): Promise<StoredEntry> {
    const { caller, work } = this;
    const access = accessOf(caller.principal, change.schema);
    const mayQuote = (field: Field) =>
      !isPassword(field) &&
      ((change.sent.has(field.id) && change.setBy(field.id) === undefined) ||
        access.reads(field, access.rolesOn(change.stored?.values ?? change.sent)));

    stamp(change, options.whole);
    const deferred = await this.filters.run(change);
    stamp(change, false);
    refuseOnError([
      ...(await resolveGroupLists(work, change, (field) => change.setBy(field.id) !== undefined, mayQuote)),
      ...(change.stored ? submitterFaults(access, change.changedFields(), caller.catalog.settings) : []),
      ...valueFaults(change, { ...options, mayQuote }),
    ]);
    recordStatus(change);

    if (deferred.length > 0) work.begin();
    await beforeDirectoryWrite(work, change);
    const saved = await save(work, change, mayQuote);
    await afterDirectoryWrite(work, change, caller);
    await this.filters.finish(deferred);
    return saved;
  }

  /** Deletes a locked entry, unless a filter objects. */
  async delete(schema: Schema, stored: StoredEntry): Promise<void> {
    const { change } = this.begin(schema, 'delete', stored);
    const deferred = await this.filters.run(change);
    await beforeDirectoryWrite(this.work, change);
    await EntryTable.of(schema).delete(this.work, stored.id);
    await afterDirectoryWrite(this.work, change, this.caller);
    await this.filters.finish(deferred);
  }

  /** An entry as the filters on get present it. What they set is not stored. */
  async present(schema: Schema, stored: StoredEntry): Promise<StoredEntry> {
    if (filterPlan(this.catalog, schema, 'get').filters.length === 0) return stored;
    const { change } = this.begin(schema, 'get', stored);
    await this.filters.finish(await this.filters.run(change));
    return { ...stored, values: change.values() };
  }

  keyword(keyword: Keyword): Value {
    return serverKeyword(keyword, this.caller, this);
  }

  find(search: WorkflowSearch): Promise<readonly StoredEntry[]> {
    return this.#find(search, false);
  }

  findForChange(search: WorkflowSearch): Promise<readonly StoredEntry[]> {
    return this.#find(search, true);
  }

  async create(schema: Schema, pushed: Pushed): Promise<void> {
    const environment = this.#receive(this.begin(schema, 'create'), pushed);
    applyDefaults(environment);
    this.lastId = (await this.write(environment.change, { whole: true })).id;
  }

  async set(schema: Schema, entryId: string, pushed: Pushed): Promise<void> {
    const stored = await this.lock(schema, entryId, 'set');
    if (stored) await this.write(this.#receive(this.begin(schema, 'set', stored), pushed).change, { whole: false });
  }

  #receive(environment: ChangeEnvironment, { values, filter }: Pushed): ChangeEnvironment {
    const { change } = environment;
    this.work.begin();
    this.pushed = true;
    for (const [field, value] of values) {
      if (!isKeptByServer(field, change)) {
        change.set(field, value, filter);
      } else {
        const text = `A push cannot set ${change.schema.mention(field)}, which the server keeps.`;
        this.filters.report(warning('systemFieldIgnored', text, change.schema.subject(field)));
      }
    }
    return environment;
  }

  async #find({ schema, current, limit, ...search }: WorkflowSearch, lock: boolean): Promise<StoredEntry[]> {
    const query = { ...search, scope: { schema, current, use: 'search' }, sort: [] } as const;
    const found = await findEntries(this.work, this.caller.context, query, { limit, lock });
    this.lastCount = found.length;
    return found;
  }
}
