import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { quote, refusal } from '@redress/model';
import { fileRefusal } from './files.js';

/** The paths, with each folder replaced by the definition files in it and below it. Hidden ones are left out. */
export async function definitionPaths(paths: readonly string[]): Promise<string[]> {
  const found: string[][] = [];
  for (const path of paths) {
    const isFolder = path !== '-' && (await stat(path).catch(() => undefined))?.isDirectory();
    const files = isFolder ? await filesIn(path) : [path];
    if (files.length === 0) throw refusal('badRequest', `The folder ${quote(path)} holds no .def, .yaml or .yml file.`);
    found.push(files);
  }
  return found.flat();
}

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((thrown: unknown) => {
    throw fileRefusal(folder, 'read', thrown);
  });
  const found: string[][] = [];
  for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) found.push(await filesIn(path));
    else if (/\.(def|ya?ml)$/i.test(entry.name)) found.push([path]);
  }
  return found.flat().sort();
}
