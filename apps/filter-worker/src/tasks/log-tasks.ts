import { isoText } from '@redress/language';
import { nouns, quote, refusal } from '@redress/model';
import { appendToLog, harmlessJson as literal, pathWithin, type CommonSettings } from '@redress/service-kit';
import type { TaskOf, TaskRunner } from './task-runners.js';

type LogTask = TaskOf<'log'>;

function recordOf({ id, source, fields }: LogTask): string {
  const { origin, operation, schema, entryId, user, time } = source;
  const heading = [
    isoText({ type: 'time', value: time }),
    `${nouns[origin.kind]} ${literal(origin.name)}:`,
    `${operation} ${literal(schema)}`,
    ...(entryId === undefined ? [] : [`entry ${literal(entryId)}`]),
    `by ${literal(user)} (task ${id})`,
  ];
  return `${heading.join(' ')}\n${fields.map(({ name, text }) => `  ${literal(name)}: ${literal(text)}\n`).join('')}`;
}

export class LogTasks implements TaskRunner<'log'> {
  constructor(private readonly settings: CommonSettings) {}

  async run(task: LogTask): Promise<void> {
    const { REDRESS_LOG_DIR: folder } = this.settings;
    const about = `The log file ${quote(task.file)}`;
    const path = folder && (await pathWithin(folder, task.file));
    if (!path) {
      throw refusal('notAllowedByOperator', `${about} is not in a folder that the operator names in REDRESS_LOG_DIR.`);
    }
    await appendToLog(path, Buffer.from(recordOf(task)), { durable: true }).catch((thrown: unknown) => {
      throw refusal(
        'logFailed',
        `${about} cannot be written: ${thrown instanceof Error ? thrown.message : 'unknown'}.`,
      );
    });
  }
}
