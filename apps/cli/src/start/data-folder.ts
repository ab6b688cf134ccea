import { randomBytes } from 'node:crypto';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { tryLock } from 'fs-native-extensions';
import { reasonOf } from './report.js';
import { within } from './waiting.js';

/** Long enough for a controller that was just told to stop. */
const lockPatience = 3000;

export class DataFolder {
  private constructor(
    readonly path: string,
    private readonly lock: number,
  ) {}

  /** The lock is the kernel's, so it ends with this process, however that ends. */
  static async lock(given: string): Promise<DataFolder> {
    const path = resolve(given);
    const lock = openLockFile(path);
    if (await within(lockPatience, () => tryLock(lock))) return new DataFolder(path, lock);
    closeSync(lock);
    throw new Error(
      `The data folder ${path} is in use by another Redress. Stop it, or choose another with --data-dir.`,
    );
  }

  /** A random value that is made once, and that only we can read. */
  async secret(name: string): Promise<string> {
    const file = join(this.path, name);
    try {
      return (await readFile(file, 'utf8')).trim();
    } catch (thrown) {
      if (!(thrown instanceof Error && 'code' in thrown && thrown.code === 'ENOENT')) throw thrown;
    }
    const secret = randomBytes(32).toString('base64url');
    await writeFile(`${file}.new`, secret, { mode: 0o600, flush: true });
    await rename(`${file}.new`, file);
    return secret;
  }

  unlock(): void {
    closeSync(this.lock);
  }
}

function openLockFile(folder: string): number {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    return openSync(join(folder, 'lock'), 'a', 0o600);
  } catch (cause) {
    throw new Error(`The data folder ${folder} cannot be used (${reasonOf(cause)}).`, { cause });
  }
}
