import { readdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, delimiter, extname, join } from 'node:path';
import type { Client } from '@redress/client';
import { messageNumbers, quote, Refusal, refusal } from '@redress/model';
import { macroTextIn, parseMacro, remedyMacroName, type Macro } from '@redress/workflow';
import { fileRefusal } from '../../input/files.js';

export interface MacroFile {
  readonly name: string;
  readonly path: string;
  readonly text: string;
}

function usualFolders(): string[] {
  const { ARHOME, ARPATH = '' } = process.env;
  return [join(ARHOME || join(homedir(), 'arHome'), 'arcmds'), ...ARPATH.split(delimiter).filter(Boolean)];
}

const stemOf = (path: string) => basename(path, extname(path));

async function filesIn(folder: string, mustExist: boolean): Promise<MacroFile[]> {
  const names = await readdir(folder).catch((thrown: unknown) => {
    if (mustExist || (thrown as NodeJS.ErrnoException).code !== 'ENOENT') throw fileRefusal(folder, 'read', thrown);
    return [];
  });
  const files: MacroFile[] = [];
  for (const name of names.filter((it) => /\.(arq|macro)$/i.test(it)).sort()) {
    const path = join(folder, name);
    const bytes = await readFile(path).catch((thrown: unknown) => {
      throw fileRefusal(path, 'read', thrown);
    });
    const text = macroTextIn(bytes);
    // Remedy shortens a file's name, and keeps the macro's own in its first line.
    files.push({ name: remedyMacroName(text) ?? stemOf(name), path, text });
  }
  return files;
}

/** Those in `directory`, or else those in $ARHOME/arcmds and on $ARPATH, in that order. */
export async function macroFiles(directory?: string): Promise<MacroFile[]> {
  const folders = directory === undefined ? usualFolders() : [directory];
  return (await Promise.all(folders.map((folder) => filesIn(folder, directory !== undefined)))).flat();
}

/** With a `directory`, the macro must be there. */
export async function macroFile(name: string, directory?: string): Promise<MacroFile | undefined> {
  const files = await macroFiles(directory);
  const file =
    files.find((it) => it.name === name) ?? files.find(({ path }) => [stemOf(path), basename(path)].includes(name));
  if (file || directory === undefined) return file;
  throw refusal(
    'noSuchSavedItem',
    `There is no macro ${quote(name)} among the .macro and .arq files in ${quote(directory)}.`,
  );
}

export function macroIn({ path, text }: MacroFile): Macro {
  try {
    return parseMacro(text);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    throw new Refusal(thrown.messages.map((message) => ({ ...message, text: `${path}: ${message.text}` })));
  }
}

export async function savedMacro({ calls }: Client, name: string): Promise<Macro> {
  const { item } = await calls.getSavedItem({ kind: 'macro', name }).catch((thrown: unknown) => {
    if (!(thrown instanceof Refusal) || thrown.number !== messageNumbers.noSuchSavedItem) throw thrown;
    const folders = usualFolders().map(quote).join(', ');
    throw refusal('noSuchSavedItem', `There is no macro ${quote(name)} among your saved ones, or in ${folders}.`);
  });
  return parseMacro(item.content);
}
