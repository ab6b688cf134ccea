import { quote, refuseOnError, warning, type Message } from '@redress/model';
import { configLines, lineFault, placeOf } from './ar-file-lines.js';

const serverKinds = ['AR', 'NT'] as const;
export type ServerKind = (typeof serverKinds)[number];

export interface ListedServer {
  /** As the file first spells it. */
  readonly name: string;
  /** `host:port` of gRPC. */
  readonly address: string;
  readonly kinds: readonly ServerKind[];
}

const usualPort = 8009;

function addressOf(name: string): string | undefined {
  const [, host, port = usualPort] = /^([\p{L}\p{M}\p{N}_.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?$/iu.exec(name) ?? [];
  return host !== undefined && Number(port) > 0 && Number(port) <= 65535 ? `${host}:${port}` : undefined;
}

/** Reads lines of `HOST[:PORT] AR;NT`. A server that is listed twice has the kinds of both lines. */
export function readArFile(content: Uint8Array, file: string): { servers: ListedServer[]; messages: Message[] } {
  const servers = new Map<string, ListedServer>();
  const messages: Message[] = [];

  for (const { number, text } of configLines(content, file)) {
    const [name = '', ...words] = (text.split(/\s#/, 1)[0] ?? '').split(/[\s;,]+/).filter(Boolean);
    const address = addressOf(name);
    if (address === undefined || words.length === 0) {
      const fault = address ? 'has no server type. Add AR, NT or AR;NT' : 'is not a HOST or HOST:PORT';
      messages.push(lineFault(file, number, `${quote(name)} ${fault}.`));
      continue;
    }
    const given = words.map((word) => word.toUpperCase());
    for (const word of given.filter((it) => !serverKinds.some((kind) => kind === it))) {
      messages.push(warning('lineIgnored', `${placeOf(file, number)} The type ${quote(word)} is neither AR nor NT.`));
    }
    const known = servers.get(address.toLowerCase());
    const kinds = serverKinds.filter((kind) => given.includes(kind) || known?.kinds.includes(kind));
    servers.set(address.toLowerCase(), { name, address, ...known, kinds });
  }
  refuseOnError(messages);
  return { servers: [...servers.values()], messages };
}
