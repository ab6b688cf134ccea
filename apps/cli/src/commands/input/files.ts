import { open } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { quote, refusal, type Refusal } from '@redress/model';

export function fileRefusal(path: string, verb: 'read' | 'written', thrown: unknown): Refusal {
  const { errno = 0, message } = thrown as NodeJS.ErrnoException;
  return refusal('badRequest', `${quote(path)} cannot be ${verb}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`);
}

export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

/** A file's bytes, or those of standard input for `-`. */
export async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === '-' ? process.stdin : (await open(path)).createReadStream();
  } catch (thrown) {
    throw fileRefusal(nameOf(path), 'read', thrown);
  }
}
