import { Injectable } from '@nestjs/common';
import type { Task } from '@redress/model';
import type { TaskHandlers } from '@redress/queue';
import { LogTasks } from './log-tasks.js';
import { NotifyTasks } from './notify-tasks.js';
import { ProcessTasks } from './process-tasks.js';
import { SqlTasks } from './sql-tasks.js';
import type { TaskOf, TaskRunner } from './task-runners.js';
import { WebhookTasks } from './webhook-tasks.js';

const through =
  <Kind extends Task['kind']>(runner: TaskRunner<Kind>) =>
  (task: TaskOf<Kind>) =>
    runner.run(task);

/** Who does which kind of task. A kind that is not here does not compile, and a missing provider fails the start. */
@Injectable()
export class FilterJobs {
  readonly handlers: TaskHandlers<Task>;

  constructor(notify: NotifyTasks, logs: LogTasks, sql: SqlTasks, processes: ProcessTasks, webhooks: WebhookTasks) {
    this.handlers = {
      notify: { mode: 'batch', run: (tasks) => notify.run(tasks) },
      log: { mode: 'serial', run: through<'log'>(logs) },
      directSql: { mode: 'serial', run: through<'directSql'>(sql) },
      runProcess: { mode: 'parallel', concurrency: 4, run: through<'runProcess'>(processes) },
      webhook: { mode: 'parallel', concurrency: 16, run: through<'webhook'>(webhooks) },
    };
  }
}
