import { messageNumbers, Refusal, type MessageName } from '@redress/model';
import type { OutboxTask } from '@redress/store';

/**
 * Does the tasks of one kind. Each kind has a queue of its own, so a slow kind holds up no other. A task runs at least
 * once. If it throws it is tried again, alone and with back-off, and parked in the end; a `Refusal` that
 * `isIncurable` parks it at once.
 */
export type TaskHandler<Task> =
  /** For tasks that are slow and independent. Each replica runs up to `concurrency` at a time. */
  | { readonly mode: 'parallel'; readonly concurrency: number; readonly run: (task: Task) => Promise<void> }
  /** One at a time in the whole cluster, in the order of the outbox. One that fails is overtaken. */
  | { readonly mode: 'serial'; readonly run: (task: Task) => Promise<void> }
  /**
   * Like `serial`, with many tasks in one call, which must be idempotent: after `timedOut` they go on in smaller
   * calls, and after a failure each is tried alone. While it fails with `cannotConnect` or `busy`, or a lone task times
   * out, all wait in order for as long as it takes. `size` is the most tasks in a call, 500 unless set.
   */
  | { readonly mode: 'batch'; readonly size?: number; readonly run: (tasks: readonly Task[]) => Promise<void> };

/** A kind with no handler does not compile. */
export type TaskHandlers<Task extends OutboxTask> = {
  readonly [Kind in Task['kind']]: TaskHandler<Task & { readonly kind: Kind }>;
};

const isAmong = (names: readonly MessageName[]) => (thrown: unknown) =>
  thrown instanceof Refusal && names.some((name) => messageNumbers[name] === thrown.number);

export const isIncurable = isAmong([
  'notAllowedByOperator',
  'badDefinition',
  'noSuchRecipient',
  'noMailAddress',
  'mailRefused',
]);
export const isOutage = isAmong(['cannotConnect', 'timedOut', 'busy']);
export const isTimeOut = isAmong(['timedOut']);
