import { listServers } from '@redress/client';
import type { Outcome } from '@redress/model';
import { destinationOf } from '../access/sign-in.js';
import { defaultServer, type AccessOptions } from '../client-command.js';

const withPort = (name: string) => (/:\d+$/.test(name) ? name : defaultServer.replace(/^[^:]+/, () => name));

/** The addresses of the servers that are named, else of those in the ar file, else that of any other command. */
export async function chosenServers(
  kind: 'AR' | 'NT',
  named: readonly string[] | undefined,
  options: AccessOptions,
): Promise<{ servers: string[] } & Outcome> {
  if (named) return { servers: named.map(withPort), messages: [] };
  const listed = await listServers({ kind });
  const servers = listed.length > 0 ? listed.map(({ address }) => address) : [(await destinationOf(options)).server];
  return { servers, messages: listed.messages };
}
