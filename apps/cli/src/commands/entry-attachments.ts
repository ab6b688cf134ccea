import { createWriteStream } from 'node:fs';
import { access, constants, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Client } from '@redress/client';
import { quote, refusal, Refusal, type InputValues } from '@redress/model';
import { reporting, withClient, type AccessOptions } from './client-command.js';
import { assignmentsIn } from './input/assignments.js';
import { bytesOf, fileRefusal } from './input/files.js';
import { safeLine } from './output/safe-text.js';

/** Checks the arguments of `--attach`, and gives what uploads the files and adds them to the other values. */
export async function attaching(values: InputValues, args: readonly string[] = []) {
  const files = assignmentsIn(args);
  for (const [field, path] of files) {
    if (values.has(field)) throw refusal('fieldGivenTwice', `${quote(field)} is given twice.`, { field });
    await access(path, constants.R_OK).catch((thrown: unknown) => {
      throw fileRefusal(path, 'read', thrown);
    });
  }
  return async (client: Client): Promise<InputValues> => {
    const all = new Map(values);
    for (const [field, path] of files) {
      all.set(field, await client.attachments.upload({ name: basename(path), content: bytesOf(path) }));
    }
    return all;
  };
}

/** The file appears under its name only once it is whole. */
async function save(content: AsyncIterable<Uint8Array>, path: string, replace: boolean): Promise<void> {
  const partial = join(dirname(path), `.redress-${process.pid}.part`);
  try {
    await pipeline(content, createWriteStream(partial, { flags: 'wx' }));
    if (!replace) await writeFile(path, '', { flag: 'wx' });
    await rename(partial, path);
  } catch (thrown) {
    throw thrown instanceof Refusal ? thrown : fileRefusal(path, 'written', thrown);
  } finally {
    await rm(partial, { force: true });
  }
}

export function download(schema: string, id: string, field: string, options: AccessOptions & { out?: string }) {
  const { out } = options;
  if (out !== '-') {
    return withClient(options, async ({ attachments }) => {
      const { name, bytes, content } = await attachments.download(schema, id, field);
      // Somebody else chose the name, so it must neither replace a file nor plant a hidden one.
      const path = out ?? basename(name).replace(/^\./, '_');
      await save(content, path, out !== undefined);
      return { data: { name, bytes, path, messages: [] }, lines: () => [safeLine(`Saved ${bytes} bytes as ${path}.`)] };
    });
  }
  return reporting(options, async (output) => {
    if (options.json) throw refusal('badRequest', 'With --json, standard output cannot take the file too.');
    const { signedIn } = await import('./access/sign-in.js');
    await signedIn(options, async ({ attachments }) => {
      for await (const part of (await attachments.download(schema, id, field)).content) {
        if (output.closed) break;
        await new Promise((resolve) => process.stdout.write(part, resolve));
      }
    });
  });
}
