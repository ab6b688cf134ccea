import type { OpenSchema } from '../definitions/distribution.js';
import type { MenuItem, PeerMenuSource } from '../definitions/menu.js';
import type { PeerOperand, Qualification } from '../expressions.js';
import type { Locale } from '../locale.js';
import type { Value } from '../values.js';
import type { Call } from './call.js';

/** What one install asks of another's entries. */
export interface PeerQuery {
  readonly schema: string;
  /** What it needs of the asker's own entry is in it as values. */
  readonly qualification?: Qualification;
  /** For dates that are read from text or put into it. */
  readonly locale: Locale;
  readonly wanted: WantedValues | WantedMenu;
}

export interface WantedValues {
  readonly kind: 'values';
  readonly take: readonly PeerOperand[];
  /** From 1 to `limits.pickList`. */
  readonly limit: number;
  /** In the schema's own order and with descriptions, instead of in order of entry id. */
  readonly forPicking: boolean;
}

export interface WantedMenu extends Pick<PeerMenuSource, 'labelFields' | 'valueField' | 'sortOnLabel'> {
  readonly kind: 'menu';
  /** Asks only whether the menu has this value. The answer then has one item or none. */
  readonly only?: string;
}

export interface PeerAnswer {
  readonly rows: readonly { readonly values: readonly Value[]; readonly description: string }[];
  readonly items: readonly MenuItem[];
  /** There are more rows or items than these. */
  readonly more: boolean;
}

export interface PeerGreeting {
  readonly serverName: string;
  readonly version: string;
  /** Those that it has opened to the caller. */
  readonly openSchemas: readonly OpenSchema[];
}

/** For other installs, with a peer's credentials. */
export interface PeerLookupCalls {
  greetPeer: Call<object, { greeting: PeerGreeting }>;
  answerPeerQuery: Call<{ query: PeerQuery }, { answer: PeerAnswer }>;
}

/** From the entry server to the distributed server, which alone calls peers. */
export interface PeerRelayCalls {
  relayPeerQuery: Call<{ peer: string; query: PeerQuery }, { answer: PeerAnswer }>;
}

/** From the distributed server, for a peer that it has identified, to the entry server. */
export interface PeerReadCalls {
  readForPeer: Call<{ peer: string; query: PeerQuery }, { answer: PeerAnswer }>;
}

/** Why a call to a peer failed. The first four are about this install's own definition of it. */
export type PeerProblem =
  | 'notRegistered'
  | 'disabled'
  | 'noAddress'
  | 'noSecret'
  | 'unreachable'
  | 'tls'
  | 'credentials'
  | 'noAnswer'
  | 'refused';

/** It has either a problem or a greeting. */
export interface PeerTest {
  readonly problem?: PeerProblem;
  /** What was found, as a sentence or two. */
  readonly text: string;
  readonly greeting?: PeerGreeting;
  readonly milliseconds: number;
}

export interface PeerTestCalls {
  testPeer: Call<{ name: string }, { test: PeerTest }>;
}
