import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type BeforeApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Logger } from '@redress/service-kit';
import { Arrivals, dropRegistration, keepRegistrations, lastIdsBySession, renewalSeconds, Store } from '@redress/store';
import type { Listener } from './listener.js';

/**
 * This replica's listeners. It wakes them when the database announces an arrival. One query a second finds the
 * sessions that have ended, and any arrival whose announcement was missed.
 */
@Injectable()
export class Switchboard implements OnModuleInit, BeforeApplicationShutdown {
  readonly #byUser = new Map<string, Set<Listener>>();
  readonly #arrivals: Arrivals;
  readonly #stop = new AbortController();
  #rounds: Promise<void> | undefined;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {
    this.#arrivals = new Arrivals(store.database, (userId) => this.#byUser.get(userId)?.forEach(({ wake }) => wake()));
  }

  async onModuleInit(): Promise<void> {
    await this.#arrivals.connect();
    this.#rounds = this.#makeRounds();
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.#stop.abort();
    await this.#rounds;
    await this.#arrivals.close();
  }

  /** Returns the id of the user's newest notification so far. */
  async register(listener: Listener): Promise<number> {
    const { userId, sessionId } = listener;
    this.#byUser.set(userId, (this.#byUser.get(userId) ?? new Set<Listener>()).add(listener));
    const lastId = await this.store.database.work(async (work) => {
      // In this order, so that whatever is sent to a listed registration counts as new for it.
      const lastIds = await lastIdsBySession(work, [sessionId]);
      await keepRegistrations(work, [listener]);
      return lastIds.get(sessionId);
    });
    listener.report(lastId);
    return lastId ?? 0;
  }

  async deregister(listener: Listener): Promise<void> {
    const listeners = this.#byUser.get(listener.userId);
    listeners?.delete(listener);
    if (listeners?.size === 0) this.#byUser.delete(listener.userId);
    // If this fails, the registration lapses by itself.
    await this.store.database.work((work) => dropRegistration(work, listener.id)).catch(() => undefined);
  }

  async #makeRounds(): Promise<void> {
    const { signal } = this.#stop;
    for (let second = 1; await sleep(1000, true, { signal }).catch(() => false); second++) {
      try {
        await this.#check(second % renewalSeconds === 0);
        await this.#arrivals.connect();
      } catch (err) {
        this.logger.warn({ err }, 'The listeners could not be checked');
      }
    }
  }

  async #check(renewing: boolean): Promise<void> {
    const all = () => [...this.#byUser.values()].flatMap((listeners) => [...listeners]);
    const listeners = all();
    if (listeners.length === 0) return;
    await this.store.database.work(async (work) => {
      const sessions = listeners.map(({ sessionId }) => sessionId);
      const lastIds = await lastIdsBySession(work, sessions);
      for (const listener of listeners) listener.report(lastIds.get(listener.sessionId));
      if (renewing) await keepRegistrations(work, all());
    });
  }
}
