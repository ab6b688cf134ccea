import { constants, mkdir, open } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';
import { isoText } from '@redress/language';
import { nouns, quote, refusal } from '@redress/model';
import { pathWithin } from '@redress/service-kit';
import { z } from 'zod';
import type { TaskOf, TaskRunner } from './task-runners.js';

type LogTask = TaskOf<'log'>;

export const logSettings = z.object({
  REDRESS_LOG_DIR: z.string().refine(isAbsolute, 'must be an absolute path').optional(),
});

/** A JSON string, in which nothing can start a line, drive a terminal or turn the text around. */
const literal = (text: string) =>
  JSON.stringify(text).replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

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

// Without O_NONBLOCK, a named pipe that nobody reads would hold the worker for ever.
const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;

/** One write, so that records from several workers never mix. */
async function append(path: string, record: Buffer): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o750 });
  const file = await open(path, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK, 0o640);
  try {
    const { bytesWritten } = await file.write(record);
    if (bytesWritten < record.length) throw new Error('the disk is full');
    await file.datasync();
  } finally {
    await file.close();
  }
}

export class LogTasks implements TaskRunner<'log'> {
  constructor(private readonly settings: z.output<typeof logSettings>) {}

  async run(task: LogTask): Promise<void> {
    const { REDRESS_LOG_DIR: folder } = this.settings;
    const about = `The log file ${quote(task.file)}`;
    const path = folder && (await pathWithin(folder, task.file));
    if (!path) {
      throw refusal('notAllowedByOperator', `${about} is not in a folder that the operator names in REDRESS_LOG_DIR.`);
    }
    await append(path, Buffer.from(recordOf(task))).catch((thrown: unknown) => {
      throw refusal(
        'logFailed',
        `${about} cannot be written: ${thrown instanceof Error ? thrown.message : 'unknown'}.`,
      );
    });
  }
}
