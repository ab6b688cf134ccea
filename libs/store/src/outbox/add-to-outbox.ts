import type { TaskSource } from '@redress/model';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

/** What every task has, whatever its queue. The rest of it must be plain JSON. */
export interface OutboxTask {
  readonly id: string;
  /** Chooses the handler. */
  readonly kind: string;
  /** What the list of jobs shows. */
  readonly source?: Partial<TaskSource>;
}

/** The queue of the tasks that workflow asks for, which the filter worker works. */
export const filterQueue = 'filters';

const insert = prepared(
  'INSERT INTO redress.outbox (queue, created, kinds, tasks) VALUES ($1, statement_timestamp(), $2, $3)',
);

/** The tasks are done if, and only if, `work` commits. An `OutboxWorker` of `@redress/queue` must work the queue. */
export async function addToOutbox(work: Work, tasks: readonly OutboxTask[], queue = filterQueue): Promise<void> {
  if (tasks.length === 0) return;
  work.begin();
  await work.query(insert, [queue, tasks.map(({ kind }) => kind), tasks.map((task) => JSON.stringify(task))]);
}
