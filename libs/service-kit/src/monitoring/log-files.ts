import { constants, mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';

/** JSON in which nothing can start a line, drive a terminal or turn the text around. */
export const harmlessJson = (value: string | object): string =>
  JSON.stringify(value).replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

// Without O_NONBLOCK, a named pipe that nobody reads would hold the writer for ever.
const { O_WRONLY, O_APPEND, O_CREAT, O_NOFOLLOW, O_NONBLOCK } = constants;

/** One write, so that records from several processes never mix. */
export async function appendToLog(path: string, records: Buffer, { durable }: { durable: boolean }): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o750 });
  const file = await open(path, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK, 0o640);
  try {
    const { bytesWritten } = await file.write(records);
    if (bytesWritten < records.length) throw new Error('the disk is full');
    if (durable) await file.datasync();
  } finally {
    await file.close();
  }
}
