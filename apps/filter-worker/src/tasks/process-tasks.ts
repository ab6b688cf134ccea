import { Injectable } from '@nestjs/common';
import { Programs } from '@redress/service-kit';
import type { TaskOf, TaskRunner } from './task-runners.js';

@Injectable()
export class ProcessTasks implements TaskRunner<'runProcess'> {
  constructor(private readonly programs: Programs) {}

  async run(task: TaskOf<'runProcess'>): Promise<void> {
    await this.programs.run(task.arguments, { ignoreOutput: true });
  }
}
