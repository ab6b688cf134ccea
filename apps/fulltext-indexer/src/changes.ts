import { Injectable } from '@nestjs/common';
import type { TaskHandlers } from '@redress/queue';
import {
  entriesAfter,
  holdingIndex,
  indexesOf,
  mostEntriesAtOnce,
  refreshEntries,
  Store,
  type IndexKey,
  type IndexTask,
} from '@redress/store';
import { IndexMetrics } from './index-metrics.js';

/** Brings the indexes up to date with the entries that were written. */
@Injectable()
export class Changes {
  readonly handlers: TaskHandlers<IndexTask> = {
    fullText: { mode: 'batch', size: mostEntriesAtOnce, run: (tasks) => this.#index(tasks) },
  };

  constructor(
    private readonly store: Store,
    private readonly metrics: IndexMetrics,
  ) {}

  async #index(tasks: readonly IndexTask[]): Promise<void> {
    const idsBySchema = new Map<number, Set<string>>();
    for (const { schemaId, source } of tasks) {
      idsBySchema.set(schemaId, (idsBySchema.get(schemaId) ?? new Set<string>()).add(source.entryId));
    }
    for (const [schemaId, ids] of idsBySchema) {
      const indexes = await this.store.database.work((work) => indexesOf(work, schemaId));
      for (const index of indexes) await this.#refresh(index, [...ids]);
    }
  }

  async #refresh(key: IndexKey, ids: readonly string[]): Promise<void> {
    for (let from = 0, most = mostEntriesAtOnce; from < ids.length;) {
      const next = ids.slice(from, from + most);
      const refreshed = await holdingIndex(this.store.database, key, (work, index) =>
        refreshEntries(work, index, next),
      );
      if (!refreshed) return;
      this.metrics.count('change', refreshed);
      from += refreshed.entries;
      most = entriesAfter(refreshed);
    }
  }
}
