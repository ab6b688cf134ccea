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

/** Waits until each operation is gone or has failed, or for the time-out. Returns those that are left. */
export async function leftAfterWaiting(
  { distributed }: Client,
  output: Output,
  { ids, among, timeout = Infinity }: Awaited,
): Promise<PendingOperation[]> {
  const awaited = new Set(ids);
  const end = Date.now() + timeout * 1000;
  const told = new Set<string>();
  for (let pause = firstPause; ; pause = Math.min(pause * 1.5, longestPause)) {
    const left = (await distributed.pending({ ...among, pageSize: limits.pageSize })).filter(({ id }) =>
      awaited.has(id),
    );
    const running = left.filter((it) => !hasFailed(it));
    if (running.length === 0 || Date.now() >= end) return left;
    for (const { reason } of running) {
      if (reason === undefined || told.has(reason) || told.size >= reasonsShown) continue;
      told.add(reason);
      output.remark(`Still trying. ${reason}`);
    }
    await sleep(Math.max(0, Math.min(pause, end - Date.now())));
  }
}
