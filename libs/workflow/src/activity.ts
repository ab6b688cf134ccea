import type { Action, Counts, DebugLog, Origin, ServerStatistic } from '@redress/model';
import type { Change } from './change.js';
import { describeAction } from './explaining.js';

/** Where a server keeps its statistics and its debug logs. */
export interface ActivityMeter {
  readonly counts: Counts;
  readonly log: DebugLog;
}

type ByAction = Partial<Record<Action['kind'], ServerStatistic>>;

const filterActions: ByAction = {
  notify: 'FILTER_NOTIFY',
  message: 'FILTER_MESSAGE',
  log: 'FILTER_LOG',
  setFields: 'FILTER_FIELDS',
  runProcess: 'FILTER_PROCESS',
};

const escalationActions: ByAction = {
  notify: 'ESCL_NOTIFY',
  log: 'ESCL_LOG',
  setFields: 'ESCL_FIELDS',
  runProcess: 'ESCL_PROCESS',
};

const about = ({ name }: Origin, { operation, schema, entryId, user }: Change) => ({
  name,
  operation,
  schema: schema.name,
  entry: entryId,
  user,
});

export function noteTest({ counts, log }: ActivityMeter, origin: Origin, change: Change, matched: boolean): void {
  const kind = origin.kind === 'filter' ? 'filter' : 'escalation';
  if (kind === 'filter') counts[matched ? 'FILTER_PASSED' : 'FILTER_FAILED']++;
  else counts[matched ? 'ESCL_PASSED' : 'ESCL_FAILED']++;
  if (log.isOn(kind)) log.write(kind, { ...about(origin, change), event: matched ? 'passed' : 'failed' });
}

export function noteAction({ counts, log }: ActivityMeter, origin: Origin, change: Change, action: Action): void {
  const kind = origin.kind === 'filter' ? 'filter' : 'escalation';
  const statistic = (kind === 'filter' ? filterActions : escalationActions)[action.kind];
  if (statistic) counts[statistic]++;
  if (log.isOn(kind)) log.write(kind, { ...about(origin, change), event: 'action', action: describeAction(action) });
}
