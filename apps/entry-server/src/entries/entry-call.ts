import { accessOf, submitterFaults } from '@redress/access';
import {
  assertWritable,
  isPassword,
  quote,
  refuseOnError,
  secondsNow,
  warning,
  type Catalog,
  type Escalation,
  type Field,
  type Operation,
  type Schema,
  type StoredEntry,
} from '@redress/model';
import { addToOutbox, EntryTable, type Caller, type Work } from '@redress/store';
import { Change, ChangeEnvironment, changesSince, Pass, planFor, WorkflowRun, type Tracer } from '@redress/workflow';
import { afterDirectoryWrite, beforeDirectoryWrite } from '../directory/directory-rules.js';
import { resolveGroupLists } from '../directory/group-lists.js';
import { Distribution } from '../distributed/distribution.js';
import { hasMenuPatterns, menuPatternFaults } from '../menus/menu-patterns.js';
import { deleteMembers, lockJoined, readJoined, writeThrough, type Reader } from './joined-entries.js';
import { RehearsedIds, save } from './saving.js';
import { recordStatus, stamp } from './system-values.js';
import { noSuchEntry, valueFaults, type Checks } from './value-checks.js';
import { ServerHost, type Outside } from './workflow-host.js';

export type WriteOptions = Omit<Checks, 'mayQuote'> & { readonly skipFilters?: boolean };

export interface CallOptions {
  readonly tracer?: Tracer;
  readonly dryRun?: boolean;
}

/** Everything that one call does to entries: its own change, and those that its workflow makes. */
export class EntryCall {
  readonly run: WorkflowRun;
  readonly dryRun: boolean;
  readonly distribution = new Distribution(this);
  readonly #host: ServerHost;
  readonly #rehearsedIds: RehearsedIds | undefined;

  constructor(
    readonly caller: Caller,
    readonly work: Work,
    readonly outside: Outside,
    { tracer, dryRun = false }: CallOptions = {},
  ) {
    this.dryRun = dryRun;
    this.#host = new ServerHost(this);
    this.#rehearsedIds = dryRun ? new RehearsedIds() : undefined;
    this.run = new WorkflowRun(this.#host, tracer);
  }

  get catalog(): Catalog {
    return this.caller.catalog;
  }

  /** True once workflow has written to an entry, which may have been the call's own. */
  get pushed(): boolean {
    return this.#host.hasWritten;
  }

  /** Starts a change. Its time is taken now, so call this once the stored entry is locked. */
  begin(schema: Schema, operation: Operation, stored?: StoredEntry): ChangeEnvironment {
    const change = new Change(schema, operation, stored, this.caller.principal.login, secondsNow());
    return new ChangeEnvironment(change, this.#host);
  }

  /** Reads an entry, with the diaries among `fields` and those that the operation's filters need. */
  async read(
    schema: Schema,
    entryId: string,
    operation: Operation,
    fields: readonly Field[] = [],
    reader: Reader = 'caller',
  ) {
    const wanted = [...planFor(this.catalog, schema, operation).diaries, ...fields];
    if (schema.isRegular) return EntryTable.of(schema).read(this.work, entryId, wanted);
    return schema.members || schema.isSystem ? readJoined(this, schema, entryId, wanted, reader) : undefined;
  }

  /** Like `read`, and locks the entry until the commit. */
  async lock(
    schema: Schema,
    entryId: string,
    operation: Operation,
    fields: readonly Field[] = [],
  ): Promise<StoredEntry | undefined> {
    const wanted = [...planFor(this.catalog, schema, operation).diaries, ...fields];
    if (schema.isRegular) return EntryTable.of(schema).lock(this.work, entryId, wanted);
    return schema.members || schema.isSystem ? lockJoined(this, schema, entryId, wanted) : undefined;
  }

  /** Takes a change through the filters and the checks into the database, and then makes its pushes. */
  async write(change: Change, options: WriteOptions): Promise<StoredEntry> {
    assertWritable(change.schema);
    this.distribution.assertMayChange(change);
    const pass = new Pass(this.run, change);
    if (change.schema.isRegular) stamp(change, options.whole);
    else if (!change.stored) this.#warnIfInVain(change, options);
    if (!options.skipFilters) await pass.runFilters();

    if (pass.hasMoreToDo || this.run.hasTasks) this.work.begin();
    const saved = await this.store(change, options);
    if (pass.hasMoreToDo) await pass.finish();
    return saved;
  }

  /** Checks a change as it stands, and writes it. */
  async store(change: Change, options: WriteOptions): Promise<StoredEntry> {
    if (!change.schema.isRegular) {
      // A create or merge there only runs its filters.
      return change.stored
        ? writeThrough(this, change, change.stored)
        : { id: '', version: 0, values: change.values() };
    }
    const { caller, work, run } = this;
    const access = accessOf(caller.principal, change.schema);
    const mayQuote = (field: Field) =>
      !isPassword(field) &&
      ((change.sent.has(field.id) && !change.setBy(field.id)) ||
        access.reads(field, access.rolesOn(change.stored?.values ?? change.sent)));

    if (this.#host.hasRewritten(change)) await this.#rebase(change);
    this.distribution.assertMayChange(change);
    stamp(change, false);
    refuseOnError([
      ...(await resolveGroupLists(work, change, (field) => change.setBy(field.id) !== undefined, mayQuote)),
      ...(change.stored ? submitterFaults(access, change.changedFields(), caller.catalog.settings) : []),
      ...valueFaults(change, { ...options, mayQuote }),
      ...(hasMenuPatterns(change.schema) && !options.skipPatterns
        ? await menuPatternFaults(this, new ChangeEnvironment(change, this.#host), mayQuote)
        : []),
    ]);
    recordStatus(change);

    await beforeDirectoryWrite(work, change);
    const saving = () => this.save(change, mayQuote);
    const saved = await (run.tracer?.step('action', `write ${quote(change.schema.name)}`, async (step) => {
      const entry = await saving();
      step.detail = `${entry.id}, version ${entry.version}`;
      step.changes = changesSince(new ChangeEnvironment(change, this.#host));
      return entry;
    }) ?? saving());
    await afterDirectoryWrite(work, change, caller);
    this.distribution.noteWritten(change);
    run.noteWritten(change);
    return saved;
  }

  protected save(change: Change, mayQuote: (field: Field) => boolean): Promise<StoredEntry> {
    return save(this.work, change, mayQuote, this.#rehearsedIds);
  }

  /** Deletes a locked entry, unless a filter objects. */
  async delete(schema: Schema, stored: StoredEntry): Promise<void> {
    assertWritable(schema);
    this.distribution.beforeDelete(schema, stored);
    const { change } = this.begin(schema, 'delete', stored);
    const pass = new Pass(this.run, change);
    await pass.runFilters();
    await beforeDirectoryWrite(this.work, change);
    if (schema.isRegular) await EntryTable.of(schema).delete(this.work, stored, change);
    else await deleteMembers(this, schema, stored.id);
    await afterDirectoryWrite(this.work, change, this.caller);
    await pass.finish();
  }

  /** For an operation that stores nothing of its own entry. */
  async runFilters(change: Change): Promise<void> {
    const pass = new Pass(this.run, change);
    await pass.runFilters();
    await pass.finish();
  }

  /** An entry as the filters on get present it. */
  async present(schema: Schema, stored: StoredEntry): Promise<StoredEntry> {
    if (planFor(this.catalog, schema, 'get').workflow.length === 0) return stored;
    const { change } = this.begin(schema, 'get', stored);
    await this.runFilters(change);
    return { ...stored, values: change.values() };
  }

  /**
   * Locks an entry and, if it still matches, runs an escalation's actions on it, which is returned. What they set goes
   * through the filters on set. Without an entry id, runs the else actions.
   */
  async escalate(escalation: Escalation, schema: Schema, entryId?: string): Promise<boolean> {
    this.work.begin();
    const { diaries } = planFor(this.catalog, schema, escalation);
    const stored = entryId === undefined ? undefined : await this.lock(schema, entryId, 'set', diaries);
    if (entryId !== undefined && !stored) return false;

    const { change } = this.begin(schema, 'set', stored);
    const pass = new Pass(this.run, change);
    if (!(await pass.runEscalation(escalation))) return false;
    if (stored && change.sent.size > 0) await this.write(change, { whole: false });
    await pass.finish();
    return true;
  }

  /** A create or merge where nothing is stored has only the effect that its filters give it. */
  #warnIfInVain({ schema, operation }: Change, { skipFilters }: WriteOptions): void {
    if (!skipFilters && planFor(this.catalog, schema, operation).workflow.length > 0) return;
    const text = `Schema ${quote(schema.name)} stores no entries, and no filter ran on this ${operation}, so nothing was kept.`;
    this.run.report(warning('nothingToChange', text, { schema: schema.name }));
  }

  /** Workflow has written or deleted the entry since the change read it. */
  async #rebase(change: Change): Promise<void> {
    const { schema, operation, entryId = '' } = change;
    change.stored = await this.read(schema, entryId, operation);
    if (!change.stored) throw noSuchEntry(schema, entryId);
  }

  /** Stores what is to follow the commit. This is the last thing that a call does. */
  async queueTasks(): Promise<void> {
    const tasks = this.run.tasks();
    const [own, distributed] = [
      tasks.filter((it) => it.kind !== 'distributed'),
      tasks.filter((it) => it.kind === 'distributed'),
    ];
    if (!this.dryRun) await addToOutbox(this.work, own);
    await this.distribution.queue(distributed);
  }
}
