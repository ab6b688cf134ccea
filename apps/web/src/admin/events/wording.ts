import type { EventOutcome, NetworkEvent } from '@redress/model';
import { readerOf } from '@redress/workflow';

export const outcomes: Record<EventOutcome, { label: string; color: string; meaning: string }> = {
  created: { label: 'New entry', color: 'green', meaning: 'Each made an entry' },
  repeated: { label: 'Repeat', color: 'blue', meaning: 'Counted in an open entry' },
  cleared: { label: 'Cleared', color: 'teal', meaning: 'Each cleared an entry' },
  ignored: { label: 'Ignored', color: 'gray', meaning: 'Called for no change' },
  unmatched: { label: 'Unmatched', color: 'yellow', meaning: 'No translation took them' },
  refused: { label: 'Refused', color: 'orange', meaning: 'Unreadable or unproven' },
  failed: { label: 'Failed', color: 'red', meaning: 'Their entry was refused' },
  dropped: { label: 'Dropped', color: 'red', meaning: 'There was no room for them' },
};

export const partOf = (event: NetworkEvent, name: string): string =>
  readerOf(event.kind, name)?.({ event, time: 0 }) ?? '';

export function titleOf(event: NetworkEvent): string {
  const name = partOf(event, 'name') || 'An alert without a name';
  return event.kind === 'alert' && event.status === 'resolved' ? `${name} (resolved)` : name;
}

/** What tells it from others of its name, in one line. */
export const gistOf = (event: NetworkEvent): string =>
  (event.kind === 'trap'
    ? event.bindings.map(({ value }) => value)
    : event.labels.filter(({ name }) => name !== 'alertname').map(({ name, value }) => `${name}=${value}`)
  ).join(', ');
