import {
  limits,
  quote,
  refusal,
  type DistributedWork,
  type Message,
  type MessageName,
  type Origin,
  type Refusal,
  type Task,
  type TaskWork,
} from '@redress/model';
import { WorkflowRefusal } from './blame.js';
import type { Change } from './change.js';
import { describeTask } from './explaining.js';
import type { WorkflowHost } from './ports.js';
import type { OpenStep, Tracer } from './tracer.js';

/** A loop limit was reached. No error handler can deal with that. */
export class LimitRefusal extends WorkflowRefusal {}

interface PendingTask {
  readonly origin: Origin;
  readonly change: Change;
  readonly make: (taskId: string) => TaskWork | DistributedWork | undefined;
  readonly traced: OpenStep | undefined;
}

/** What all the workflow in one call shares: its limits, its messages, and the tasks that are to follow the commit. */
export class WorkflowRun {
  readonly #messages: Message[] = [];
  readonly #tasks: PendingTask[] = [];
  /** The workflow whose actions led to the work at hand. */
  readonly #chain: string[] = [];
  readonly #written: Change[] = [];
  #count = 0;

  constructor(
    readonly host: WorkflowHost,
    readonly tracer?: Tracer,
  ) {}

  /** The notes and warnings so far, newest first. */
  get messages(): Message[] {
    return this.#messages.toReversed();
  }

  /** Whether the work at hand was set off by other workflow. */
  get isNested(): boolean {
    return this.#chain.length > 0;
  }

  get hasTasks(): boolean {
    return this.#tasks.length > 0;
  }

  /** Keeps a note or warning for the caller. An error ends the call. */
  report(message: Message): void {
    if (message.type === 'error') throw new WorkflowRefusal([message]);
    this.#messages.push(message);
  }

  count({ name }: Origin): void {
    if (++this.#count <= limits.filtersPerOperation) return;
    throw this.#pastLimit('tooManyFilters', `ran more than ${limits.filtersPerOperation} filters`, name);
  }

  resetCount(): void {
    this.#count = 0;
  }

  async nested<T>({ name }: Origin, work: () => Promise<T>): Promise<T> {
    if (this.#chain.length >= limits.filterDepth) {
      throw this.#pastLimit('filtersTooDeep', `nested filters more than ${limits.filterDepth} deep`, name);
    }
    this.#chain.push(name);
    try {
      return await work();
    } finally {
      this.#chain.pop();
    }
  }

  /** If the work is refused, nothing remains of it: no write and no task. */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    const taskCount = this.#tasks.length;
    const writeCount = this.#written.length;
    try {
      return await this.host.attempt(work);
    } catch (thrown) {
      this.#tasks.length = taskCount;
      this.#written.length = writeCount;
      throw thrown;
    }
  }

  afterCommit(origin: Origin, change: Change, make: PendingTask['make']): void {
    this.#tasks.push({ origin, change, make, traced: this.tracer?.current });
  }

  noteWritten(change: Change): void {
    this.#written.push(change);
  }

  /** The tasks, each with the values of its entry as the whole call leaves them. */
  tasks(): (Task | (DistributedWork & Pick<Task, 'id' | 'source'>))[] {
    const keyOf = ({ schema, entryId }: Change) => `${schema.id} ${entryId ?? ''}`;
    const writesByEntry = new Map<string, Change[]>(this.#tasks.map(({ change }) => [keyOf(change), []]));
    for (const change of this.#written) writesByEntry.get(keyOf(change))?.push(change);

    for (const change of new Set(this.#tasks.map((task) => task.change))) {
      const writes = writesByEntry.get(keyOf(change)) ?? [];
      for (const later of writes.slice(writes.indexOf(change) + 1)) change.catchUpWith(later);
    }
    return this.#tasks.flatMap(({ origin, change, make, traced }) => {
      const id = crypto.randomUUID();
      const work = make(id);
      if (traced) traced.detail = describeTask(work);
      const { schema, entryId, operation, user, time } = change;
      return work ? { ...work, id, source: { origin, schema: schema.name, entryId, operation, user, time } } : [];
    });
  }

  #pastLimit(name: MessageName, what: string, last: string): Refusal {
    const chain = [...this.#chain, last].map(quote).join(' → ');
    return new LimitRefusal(refusal(name, `The operation ${what}: ${chain}.`).messages);
  }
}
