import { isUtf8 } from 'node:buffer';

/** The parameters of a header's value. A backslash escapes only a quote, as Windows paths come with theirs bare. */
export function parametersOf(header: string): ReadonlyMap<string, string> {
  const found = header.matchAll(/;\s*([\w*-]+)\s*=\s*(?:"((?:\\"|[^"])*)"|([^;]*))/g);
  return new Map(
    Array.from(found, ([, name = '', quoted, bare = '']) => [
      name.toLowerCase(),
      quoted?.replace(/\\"|%22/g, '"') ?? bare.trim(),
    ]),
  );
}

const textOf = (bytes: Buffer) => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');

/** `filename*=UTF-8''caf%C3%A9.txt`. */
function extended(value: string | undefined): string | undefined {
  const escaped = value?.replace(/^[^']*'[^']*'/, '');
  const latin1 = escaped?.replace(/%([\da-f]{2})/gi, (_all, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return latin1 && textOf(Buffer.from(latin1, 'latin1'));
}

export function partHeadersIn(head: Buffer) {
  const lines = textOf(head)
    .replace(/\r?\n[ \t]/g, ' ')
    .split(/\r?\n/);
  const header = (name: string) =>
    lines.find((line) => line.toLowerCase().startsWith(`${name}:`))?.slice(name.length + 1) ?? '';
  const disposition = parametersOf(header('content-disposition'));
  return {
    name: disposition.get('name') ?? '',
    fileName: extended(disposition.get('filename*')) ?? disposition.get('filename'),
    encoding: header('content-transfer-encoding').trim().toLowerCase(),
  };
}
