import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { Schema } from '@redress/model';
import { readFeed, Store, takeSnapshot, windowBounds, type FeedWindow, type Snapshot, type Work } from '@redress/store';

const tickMs = 100;

/**
 * Reads the feed for all of a process's watches. Those that keep up move from the same snapshot to the same snapshot,
 * so they ask the same questions, and the database answers each once.
 */
@Injectable()
export class FeedReader {
  #nextTick: Promise<Snapshot> | undefined;
  readonly #reading = new Map<string, Promise<unknown>>();

  constructor(private readonly store: Store) {}

  now(): Promise<Snapshot> {
    return this.store.database.work(takeSnapshot, 'searches');
  }

  /** A snapshot that is taken after this call. */
  next(): Promise<Snapshot> {
    this.#nextTick ??= sleep(tickMs).then(() => {
      this.#nextTick = undefined;
      return this.now();
    });
    return this.#nextTick;
  }

  bounds(schema: Schema, window: FeedWindow) {
    return this.#shared([schema.id, window], (work) => windowBounds(work, schema, window));
  }

  rows(schema: Schema, window: FeedWindow, first: number, last: number) {
    return this.#shared([schema.id, window, first, last], (work) => readFeed(work, schema, window, first, last));
  }

  #shared<T>(question: unknown[], read: (work: Work) => Promise<T>): Promise<T> {
    const key = JSON.stringify(question);
    const answer =
      this.#reading.get(key) ?? this.store.database.work(read, 'searches').finally(() => this.#reading.delete(key));
    this.#reading.set(key, answer);
    return answer as Promise<T>;
  }
}
