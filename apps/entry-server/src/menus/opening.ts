import type { Environment } from '@redress/language';
import { messageNumbers, quote, Refusal, refusal, type Schema } from '@redress/model';
import type { EntryCall } from '../entries/entry-call.js';

/** The entry in which a menu is opened. */
export interface Opening {
  readonly call: Pick<EntryCall, 'caller' | 'work' | 'outside'>;
  /** Unset where there is no entry, and every `$id$` is null. */
  readonly current: Schema | undefined;
  readonly environment: Environment;
}

const { peerNotUsable, peerUnreachable, peerRejectsCredentials } = messageNumbers;
/** These name a peer, and tell nothing of its data. */
const aboutLinks: readonly number[] = [peerNotUsable, peerUnreachable, peerRejectsCredentials];

/** Why a stored menu fails can tell of its SQL, its file, or values that the caller may not read. */
export function withoutReason(thrown: unknown, menu: string, { call }: Opening): unknown {
  if (!(thrown instanceof Refusal) || call.caller.principal.administrator) return thrown;
  if (aboutLinks.includes(thrown.number)) return thrown;
  const text = `The menu ${quote(menu)} cannot be expanded. An administrator who does the same is told why.`;
  return new Refusal([{ type: 'error', number: thrown.number, text }]);
}

export const noSuchMenu = (name: string): Refusal => refusal('noSuchMenu', `There is no menu ${quote(name)}.`);
