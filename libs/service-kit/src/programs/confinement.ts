import { lstat, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** With every link followed. What does not exist yet is taken as written; a link that leads nowhere has no real path. */
async function realPathOf(path: string): Promise<string | undefined> {
  try {
    return await realpath(path);
  } catch {
    if (path === dirname(path) || (await lstat(path).catch(() => undefined))) return undefined;
    const parent = await realPathOf(dirname(path));
    return parent && join(parent, basename(path));
  }
}

const longestPath = 4096;

/** Where a path really leads, if that is inside the folder. A relative one starts there. The file need not exist. */
export async function pathWithin(folder: string, path: string): Promise<string | undefined> {
  if (path.length > longestPath || path.includes('\0')) return undefined;
  const [root, real] = await Promise.all([realPathOf(resolve(folder)), realPathOf(resolve(folder, path))]);
  if (!root || !real) return undefined;
  const way = relative(root, real);
  return way === '' || way.split(sep)[0] === '..' || isAbsolute(way) ? undefined : real;
}
