import { operandsOf } from '@redress/language';
import { keywordNumbers, quote, type Qualification } from '@redress/model';
import { Unrepresentable } from './faults.js';

export const thisServer = '@';

export interface Servers {
  /** What was meant for another server must not run against this one's data. */
  assertHere(name: string): void;
  /** The name of the peer that is meant, or undefined for this install. */
  peerNamed(name: string): string | undefined;
}

/** `names` mean this install. Host names have no letter case. */
export function serversKnownAs(names: readonly string[]): Servers {
  const always = [thisServer, '*', '', `$-${keywordNumbers.SERVER}$`];
  const ours = new Set([...always, ...names].map((name) => name.toLowerCase()));
  const peerNamed = (name: string) => {
    if (ours.has(name.toLowerCase())) return undefined;
    if (/^\$-{0,2}\d+\$$/.test(name)) throw new Unrepresentable('a server that is chosen at run time');
    return name;
  };
  return {
    peerNamed,
    assertHere(name) {
      if (peerNamed(name) !== undefined) throw new Unrepresentable(`the other server ${quote(name)}`);
    },
  };
}

export const hasPeerNames = (qualification: Qualification | undefined): boolean =>
  [...operandsOf(qualification)].some(({ kind }) => kind === 'peerName');

/** For a search that was written for a peer, and that the peer itself imports. */
export const namesOfHere = (): Unrepresentable => new Unrepresentable("names in place of ids for this server's fields");
