import { randomUUID } from 'node:crypto';
import { secondsNow } from '@redress/model';
import type { StoredRegistration } from '@redress/store';

/** One open stream, and what has happened to it since it last looked. */
export class Listener implements StoredRegistration {
  readonly id = randomUUID();
  readonly time = secondsNow();
  #loggedOut = false;
  #lastKnownId = 0;
  #news = false;
  #resume: (() => void) | undefined;

  constructor(
    readonly userId: string,
    readonly sessionId: string,
    readonly place: string,
  ) {}

  get loggedOut(): boolean {
    return this.#loggedOut;
  }

  readonly wake = (): void => {
    this.#news = true;
    this.#resume?.();
  };

  /** `lastId` is that of the user's newest notification, or undefined if the session has ended. */
  report(lastId: number | undefined): void {
    if (lastId === this.#lastKnownId) return;
    if (lastId === undefined) this.#loggedOut = true;
    else this.#lastKnownId = lastId;
    this.wake();
  }

  /** Returns at once if there has been news since the last wait. */
  async waitForNews(milliseconds: number): Promise<void> {
    if (!this.#news) {
      const timer = setTimeout(this.wake, milliseconds);
      await new Promise<void>((resume) => (this.#resume = resume));
      clearTimeout(timer);
    }
    this.#news = false;
  }
}
