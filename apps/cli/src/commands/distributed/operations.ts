import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@redress/client';
import { limits, type ListPendingOperations, type PendingOperation, type PendingState } from '@redress/model';
import { loadLayout } from '../client-command.js';
import type { Output } from '../output/output.js';

const stateWords: Record<PendingState, string> = {
  waiting: 'waiting',
  scheduled: 'scheduled',
  retrying: 'retrying',
  handingOver: 'handing over',
  failed: 'failed',
  timedOut: 'timed out',
};

export const hasFailed = ({ state }: PendingOperation): boolean => state === 'failed' || state === 'timedOut';

export async function operationLines(operations: readonly PendingOperation[]): Promise<string[]> {
  const { table, timeText } = await loadLayout();
  const rows = operations.map((it) => [
    ...[it.id, it.kind, it.peer, it.schema, it.entryId, stateWords[it.state], String(it.attempts)],
    it.nextTryTime === undefined ? '' : timeText(it.nextTryTime),
    it.reason ?? '',
  ]);
  return table(['Operation', 'Kind', 'Peer', 'Schema', 'Entry', 'State', 'Attempts', 'Next try', 'Reason'], rows);
}

interface Awaited {
  readonly ids: readonly string[];
  /** A list that holds them all. */
  readonly among: ListPendingOperations;
  /** In seconds. */
  readonly timeout: number | undefined;
}

const [firstPause, longestPause] = [100, 2000];
const reasonsShown = 10;

export interface Unfinished {
  /** Those in the pending list. */
  readonly operations: readonly PendingOperation[];
  readonly cancelledIds: readonly string[];
  /** How many have not ended yet, in the list or on their way to it. */
  readonly running: number;
}

/** Waits until each operation is done, is cancelled or has failed, or for the time-out. */
export async function leftAfterWaiting(
  { distributed }: Client,
  output: Output,
  { ids, among, timeout = Infinity }: Awaited,
): Promise<Unfinished> {
  const open = new Set(ids);
  const cancelledIds: string[] = [];
  const end = Date.now() + timeout * 1000;
  const told = new Set<string>();
  for (let pause = firstPause; ; pause = Math.min(pause * 1.5, longestPause)) {
    for (const rest = [...open]; rest.length > 0;) {
      const asked = rest.splice(0, limits.pageSize);
      const outcomes = await distributed.outcomes(asked);
      for (const [at, id] of asked.entries()) {
        if (outcomes[at] === 'cancelled') cancelledIds.push(id);
        if (outcomes[at] === 'cancelled' || outcomes[at] === 'done') open.delete(id);
      }
    }
    const listed = open.size > 0 ? await distributed.pending({ ...among, pageSize: limits.pageSize }) : [];
    const operations = listed.filter(({ id }) => open.has(id));
    const running = open.size - operations.filter(hasFailed).length;
    if (running === 0 || Date.now() >= end) return { operations, cancelledIds, running };

    for (const { reason } of operations.filter((it) => !hasFailed(it))) {
      if (reason === undefined || told.has(reason) || told.size >= reasonsShown) continue;
      told.add(reason);
      output.remark(`Still trying. ${reason}`);
    }
    await sleep(Math.max(0, Math.min(pause, end - Date.now())));
  }
}
