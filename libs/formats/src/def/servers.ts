import { keywordNumbers, quote } from '@redress/model';
import { Unrepresentable } from './faults.js';

export const thisServer = '@';

export interface Servers {
  /** What was meant for another server must not run against this one's data. */
  assertHere(name: string): void;
}

/** `names` mean this install. Host names have no letter case. */
export function serversKnownAs(names: readonly string[]): Servers {
  const always = [thisServer, '*', '', `$-${keywordNumbers.SERVER}$`];
  const ours = new Set([...always, ...names].map((name) => name.toLowerCase()));
  return {
    assertHere(name) {
      if (ours.has(name.toLowerCase())) return;
      const isChosen = /^\$-{0,2}\d+\$$/.test(name);
      throw new Unrepresentable(isChosen ? 'a server that is chosen at run time' : `the other server ${quote(name)}`);
    },
  };
}
