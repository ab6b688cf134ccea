import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ExportedFile } from '@redress/client';
import { fileRefusal } from '../input/files.js';

const failing = (path: string) => (thrown: unknown) => {
  throw fileRefusal(path, 'written', thrown);
};

/** Each of these returns the paths that it wrote. */
export async function saveAsFile(path: string, files: readonly ExportedFile[]): Promise<string[]> {
  await writeFile(
    path,
    files.map(({ content }) => content),
  ).catch(failing(path));
  return [path];
}

/** Other files in the folder stay as they are. */
export async function saveInFolder(folder: string, files: readonly ExportedFile[]): Promise<string[]> {
  await mkdir(folder, { recursive: true }).catch(failing(folder));
  const paths: string[] = [];
  // No name from a server may lead out of the folder.
  for (const file of files) paths.push(...(await saveAsFile(join(folder, basename(file.name)), [file])));
  return paths;
}
