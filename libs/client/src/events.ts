import type { Alert, Binding, EventOutcome, Label, NetworkEvent, Trap, TryEvent } from '@redress/model';
import { definitionsOn } from './named-definitions.js';
import type { ClientCalls } from './session.js';

type Labels = readonly Label[] | Readonly<Record<string, string>>;

/** An event with only the parts that matter. */
export type SampleEvent =
  | (Pick<Trap, 'kind' | 'oid'> &
      Partial<Omit<Trap, 'bindings'>> & { readonly bindings?: readonly (Omit<Binding, 'type'> & Partial<Binding>)[] })
  | (Pick<Alert, 'kind'> &
      Partial<Omit<Alert, 'labels' | 'annotations'>> & { readonly labels?: Labels; readonly annotations?: Labels });

const isList = (labels: Labels): labels is readonly Label[] => Array.isArray(labels);

const listOf = (labels: Labels = []) =>
  isList(labels) ? labels : Object.entries(labels).map(([name, value]) => ({ name, value }));

function completed(sample: SampleEvent): NetworkEvent {
  if (sample.kind === 'trap') {
    const bindings = (sample.bindings ?? []).map((binding): Binding => ({ type: 'text', ...binding }));
    return { source: '', enterprise: '', ...sample, bindings };
  }
  const [labels, annotations] = [listOf(sample.labels), listOf(sample.annotations)];
  return { source: '', status: 'firing', fingerprint: '', url: '', ...sample, labels, annotations };
}

export const translationsOn = (calls: ClientCalls) => ({
  ...definitionsOn(calls, 'translation'),
  /** Says what would become of an event, and changes nothing. */
  try: (sample: SampleEvent, options: Omit<TryEvent, 'event'> = {}) =>
    calls.tryEvent({ ...options, event: completed(sample) }),
});

export const eventsOn = (calls: ClientCalls) => ({
  status: () => calls.getEventStatus({}),
  /** Newest first. */
  recent: async (options: { outcome?: EventOutcome; limit?: number } = {}) =>
    (await calls.listRecentEvents(options)).events,
});
