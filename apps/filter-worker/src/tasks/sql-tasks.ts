import { Injectable } from '@nestjs/common';
import { AdministratorSql } from '@redress/store';
import type { TaskOf, TaskRunner } from './task-runners.js';

@Injectable()
export class SqlTasks implements TaskRunner<'directSql'> {
  constructor(private readonly sql: AdministratorSql) {}

  async run(task: TaskOf<'directSql'>): Promise<void> {
    await this.sql.query(task, { limit: 0, readOnly: false });
  }
}
