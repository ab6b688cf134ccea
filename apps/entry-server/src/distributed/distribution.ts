import type { Custody, DistributedWork, Follower, Schema, StoredEntry, Task, Values } from '@redress/model';
import { addToOutbox, distributedQueue, EntryTable, writeCustody, type OrderTask } from '@redress/store';
import type { Change } from '@redress/workflow';
import type { EntryCall } from '../entries/entry-call.js';
import { assertRegular } from '../entries/value-checks.js';
import { notMaster } from './custodies.js';
import { ordersFor, updateOrder, type Asking } from './orders.js';

export type DistributedTask = DistributedWork & Pick<Task, 'source'>;

interface Changed {
  readonly schema: Schema;
  readonly entryId: string;
  readonly followers: readonly Follower[];
}

const noValues: Values = new Map();

const keyOf = (schema: Schema, entryId: string) => `${schema.id} ${entryId}`;

/** What one call does to distributed entries: it guards the copies, and gathers what peers must be told. */
export class Distribution {
  /** The installs whose writes led to this call. */
  via: readonly string[] = [];
  /** A peer writes with every right, but is not shown what workflow has read. */
  answersPeer = false;
  #arriving: string | undefined;
  #changed: Map<string, Changed> | undefined;
  #deleted: Map<string, StoredEntry> | undefined;

  constructor(private readonly call: EntryCall) {}

  get hasUpdates(): boolean {
    return this.#changed !== undefined;
  }

  /** Lets the call, and its workflow, write one entry whoever has the master. Its followers are the caller's to tell. */
  open(schema: Schema, entryId: string): void {
    this.#arriving = keyOf(schema, entryId);
  }

  assertMayChange({ schema, stored }: Change): void {
    if (!stored?.custody || stored.custody.role === 'master' || this.#arriving === keyOf(schema, stored.id)) return;
    throw notMaster(this.call.catalog, schema, stored.id, stored.custody);
  }

  noteWritten({ schema, stored }: Change): void {
    if (!stored?.custody || this.#arriving === keyOf(schema, stored.id)) return;
    this.tell(schema, stored.id, stored.custody.followers);
  }

  /** A copy can go, unless updates and returns pass through it on their way to an earlier owner. */
  beforeDelete(schema: Schema, stored: StoredEntry): void {
    const { custody, id } = stored;
    const isNeeded = custody?.role === 'handingOver' || (custody?.role === 'copy' && custody.chain.length > 0);
    if (isNeeded && this.#arriving !== keyOf(schema, id)) throw notMaster(this.call.catalog, schema, id, custody);
    (this.#deleted ??= new Map()).set(keyOf(schema, id), { ...stored, values: noValues });
  }

  /** Has the entry sent to some of its followers, each at its time. */
  tell(schema: Schema, entryId: string, followers: readonly Follower[]): void {
    if (followers.length > 0) (this.#changed ??= new Map()).set(keyOf(schema, entryId), { schema, entryId, followers });
  }

  /** The entry must be locked. */
  setCustody(schema: Schema, entryId: string, custody: Custody | undefined): Promise<void> {
    return writeCustody(this.call.work, schema, entryId, custody);
  }

  /** Queues the updates and what workflow asked for, by the entries as the call leaves them. */
  async queue(tasks: readonly DistributedTask[]): Promise<void> {
    const { catalog, work } = this.call;
    const orders = [...(this.#changed?.values() ?? [])].flatMap(({ schema, entryId, followers }) =>
      followers.flatMap((follower) => updateOrder(this.asking(schema, entryId), follower) ?? []),
    );
    for (const task of tasks) {
      const schema = catalog.schema(task.source.schema);
      const { entryId = '' } = task.source;
      if (task.toEntryId === undefined) assertRegular(schema, 'entries to distribute');
      const stored = schema.isRegular ? await EntryTable.of(schema).read(work, entryId) : undefined;
      // Only the copies of an entry that is gone can still be of concern.
      const entry = stored ?? this.#deleted?.get(keyOf(schema, entryId));
      if (stored || task.operation === 'delete') orders.push(...ordersFor(this.asking(schema, entryId), task, entry));
    }
    await this.add(orders);
  }

  asking(schema: Schema, entryId: string): Asking {
    const { catalog, caller } = this.call;
    return { catalog, schema, entryId, login: caller.principal.login, via: this.via };
  }

  async add(orders: readonly OrderTask[]): Promise<void> {
    if (!this.call.dryRun) await addToOutbox(this.call.work, orders, distributedQueue);
  }
}
