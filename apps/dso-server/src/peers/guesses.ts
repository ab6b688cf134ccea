import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

// As with logins: after five failures a name must wait a second, then twice as long each time, up to a minute.
const freeFailures = 5;
const longestWait = 60_000;
const forgottenAfter = 15 * 60_000;

/**
 * Slows down the guessing of peers' secrets. Only a token that is new counts as a guess, or has to wait. So a peer that
 * keeps trying with an old secret gets in as soon as it has the right one, and no stranger can lock out one that is in.
 */
export class Guesses {
  readonly #tried = new LRUCache<string, true>({ max: 10_000 });
  readonly #failures = new LRUCache<string, { count: number; latest: number }>({ max: 10_000 });

  constructor(private readonly now: () => number = Date.now) {}

  admits(name: string, token: string, isRight: boolean): boolean {
    const key = createHash('sha256').update(token).digest('base64');
    if (!this.#tried.get(key)) {
      const known = this.#failures.get(name);
      const since = this.now() - (known?.latest ?? 0);
      const count = known && since < forgottenAfter ? known.count : 0;
      if (count >= freeFailures && since < Math.min(longestWait, 1000 * 2 ** (count - freeFailures))) return false;
      if (!isRight) this.#failures.set(name, { count: count + 1, latest: this.now() });
      this.#tried.set(key, true);
    }
    return isRight;
  }
}
