import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { fileRefusal } from '../input/files.js';

export interface SavedLogin {
  readonly server: string;
  readonly user: string;
  readonly token: string;
}

function loginsFile(): string {
  const { XDG_CONFIG_HOME = '' } = process.env;
  return join(isAbsolute(XDG_CONFIG_HOME) ? XDG_CONFIG_HOME : join(homedir(), '.config'), 'redress', 'logins.json');
}

const isLogin = (item: Partial<Record<keyof SavedLogin, unknown>> | null): item is SavedLogin =>
  [item?.server, item?.user, item?.token].every((part) => typeof part === 'string');

/** One for each server, the latest first. A file that cannot be used counts as empty, since a login replaces it. */
export async function savedLogins(): Promise<SavedLogin[]> {
  try {
    const { logins } = JSON.parse(await readFile(loginsFile(), 'utf8')) as { logins: object[] };
    return logins.filter(isLogin);
  } catch {
    return [];
  }
}

async function writePrivately(file: string, content: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  // A new file has the right mode from its first byte, whatever the old one had.
  const next = `${file}.${process.pid}`;
  await rm(next, { force: true });
  await writeFile(next, content, { mode: 0o600, flag: 'wx' });
  await rename(next, file);
}

/** Saves the login for a server, or forgets it. */
export async function saveLogin(server: string, login: SavedLogin | undefined): Promise<void> {
  const file = loginsFile();
  const others = (await savedLogins()).filter((saved) => saved.server !== server);
  const logins = login ? [login, ...others] : others;
  try {
    if (logins.length > 0) await writePrivately(file, `${JSON.stringify({ logins }, null, 2)}\n`);
    else await rm(file, { force: true });
  } catch (thrown) {
    throw fileRefusal(file, 'written', thrown);
  }
}
