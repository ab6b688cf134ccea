import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ListedServer, ServerKind } from '@redress/formats';
import { quote, refusal } from '@redress/model';
import { listed, type Listed } from './pages.js';

export type { ListedServer };

/** An empty variable counts as unset. */
const usualFile = ({ ARCONFIGDIR: folder } = process.env) => (folder ? join(folder, 'ar') : '/etc/ar');

/** The servers that an `ar` file lists. If no file is named and the usual one is missing, there are none. */
export async function listServers(options: { file?: string; kind?: ServerKind } = {}): Promise<Listed<ListedServer>> {
  const { file = usualFile(), kind = 'AR' } = options;
  const content = await readFile(file).catch((thrown: unknown) => {
    const { code, message } = thrown as NodeJS.ErrnoException;
    if (code === 'ENOENT' && options.file === undefined) return new Uint8Array();
    throw refusal('badConfigFile', `The server list ${quote(file)} cannot be read (${code ?? message}).`);
  });
  const { readArFile } = await import('@redress/formats');
  const { servers, messages } = readArFile(content, file);
  return listed(
    servers.filter(({ kinds }) => kinds.includes(kind)),
    messages,
  );
}
