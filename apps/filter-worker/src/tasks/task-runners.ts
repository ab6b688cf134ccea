import type { Task } from '@redress/model';

export type TaskOf<Kind extends Task['kind']> = Task & { readonly kind: Kind };

/**
 * A provider that does one kind of task, at least once for each. A `Refusal` with the number `notAllowedByOperator` or
 * `badDefinition` parks the task at once. After any other failure it is tried again. The error's message is the reason
 * that administrators see.
 */
export interface TaskRunner<Kind extends Task['kind']> {
  run(task: TaskOf<Kind>): Promise<void>;
}

/**
 * Takes many tasks at once, in order, and is idempotent by task id. While it fails with `cannotConnect`, `timedOut` or
 * `busy`, the tasks wait for as long as it takes, though `timedOut` first makes the calls smaller. After any other
 * failure each is tried alone.
 */
export interface BatchRunner<Kind extends Task['kind']> {
  run(tasks: readonly TaskOf<Kind>[]): Promise<void>;
}
