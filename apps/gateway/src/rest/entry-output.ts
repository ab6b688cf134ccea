import { jsonObjectOf, restJson } from '@redress/language';
import type { Entry } from '@redress/model';
import type { Links } from './links.js';

export const linksJson = (self: string, next?: string): string =>
  JSON.stringify({ self: [{ href: self }], ...(next !== undefined && { next: [{ href: next }] }) });

interface Extras {
  /** Unset means the entry's own address. */
  readonly self?: string;
  /** The request has `expand`. No schema has associations, so nothing is embedded. */
  readonly expanded?: boolean;
}

export function entryJson(entry: Entry | undefined, links: Links, { self, expanded }: Extras = {}): string {
  const { id = '', values = [] } = entry ?? {};
  const members = Array.from(values, ([name, value]) => {
    const href = value?.type === 'attachment' && id !== '' ? links.attachment(id, name) : undefined;
    return [name, restJson(value, href)] as const;
  });
  const embedded = expanded ? ',"_embedded":{}' : '';
  return `{"values":${jsonObjectOf(members)},"_links":${linksJson(self ?? links.entry(id))}${embedded}}`;
}

export const listJson = (entries: readonly string[], links: string, matches: number | undefined): string =>
  `{"entries":[${entries.join(',')}],"_links":${links},"numMatches":${JSON.stringify(matches ?? null)}}`;
