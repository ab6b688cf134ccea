import { readFile, stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { readMenuFile, type MenuFile } from '@redress/formats';
import { quote, refusal, type MenuSource } from '@redress/model';
import { pathWithin } from '@redress/service-kit';
import { z } from 'zod';

export const menuSettings = z.object({
  REDRESS_MENU_DIR: z.string().refine(isAbsolute, 'must be an absolute path').optional(),
});

const fileBytes = 1024 * 1024;
const filesKept = 100;

/** The menu files in the operator's folder. Each is read again when it has changed. */
export class MenuFiles {
  readonly #known = new Map<string, { readonly stamp: string; readonly menu: MenuFile }>();

  constructor(private readonly folder: string | undefined) {}

  async read({ location, file }: Extract<MenuSource, { kind: 'file' }>): Promise<MenuFile> {
    const about = `The menu file ${quote(file)}`;
    if (location === 'client') {
      throw refusal('unsupported', `${about} is on the client's machine, so the server cannot read it.`);
    }
    const path = this.folder && (await pathWithin(this.folder, file));
    if (!path) {
      throw refusal('notAllowedByOperator', `${about} is not in a folder that the operator names in REDRESS_MENU_DIR.`);
    }
    const unreadable = ({ code = 'unknown' }: NodeJS.ErrnoException): never => {
      throw refusal('badMenuFile', `${about} ${code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`}.`);
    };

    const found = await stat(path, { bigint: true }).catch(unreadable);
    if (!found.isFile()) throw refusal('badMenuFile', `${about} is not a file.`);
    if (found.size > fileBytes) throw refusal('pastLimit', `${about} is larger than ${fileBytes} bytes.`);
    const stamp = [found.ino, found.size, found.ctimeNs].join();
    const known = this.#known.get(path);
    if (known?.stamp === stamp) return known.menu;

    const menu = readMenuFile(await readFile(path).catch(unreadable), file);
    if (this.#known.size >= filesKept) this.#known.clear();
    this.#known.set(path, { stamp, menu });
    return menu;
  }
}
