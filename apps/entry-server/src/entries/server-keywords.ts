import { machine, release, type } from 'node:os';
import { character, integer, productVersion, type Keyword, type Value } from '@redress/model';
import type { Caller } from '@redress/store';

/** What the workflow of a call has done so far. */
export interface Progress {
  readonly lastId?: string;
  readonly lastCount?: number;
}

/** The keywords that depend on the caller or the server. Those that only a window can give are null. */
export function serverKeyword(keyword: Keyword, { principal, catalog }: Caller, progress: Progress = {}): Value {
  switch (keyword) {
    case 'USER':
      return character(principal.login);
    case 'GROUPS':
      return character(principal.groups.flatMap(({ names }) => names).join(' '));
    case 'SERVER':
      return character(catalog.settings.serverName);
    case 'HARDWARE':
      return character(machine());
    case 'OS':
      return character(`${type()} ${release()}`);
    case 'DATABASE':
      return character('PostgreSQL');
    case 'VERSION':
      return character(productVersion);
    case 'LASTID':
      return progress.lastId === undefined ? null : character(progress.lastId);
    case 'LASTCOUNT':
      return integer(progress.lastCount ?? 0);
    default:
      return null;
  }
}
