import type { Alert, Label, NetworkEvent, Trap } from '@redress/model';
import { trapNameOf } from '@redress/workflow';
import { createStore, useStore } from '../../ui/store.js';

interface Samples {
  readonly trap: Trap;
  readonly alert: Alert;
  /** The kind that was used last. */
  readonly kind: NetworkEvent['kind'];
}

/** One sample of each kind, which follows the user between the events, the list and the editors. */
const samples = createStore<Samples>({
  kind: 'trap',
  trap: {
    kind: 'trap',
    source: '192.0.2.7',
    oid: 'linkDown',
    enterprise: '',
    bindings: [{ oid: '1.3.6.1.2.1.2.2.1.1.3', type: 'integer', value: '3' }],
  },
  alert: {
    kind: 'alert',
    source: '192.0.2.9',
    status: 'firing',
    labels: [
      { name: 'alertname', value: 'DiskFull' },
      { name: 'instance', value: 'db1:9100' },
      { name: 'severity', value: 'critical' },
    ],
    annotations: [{ name: 'summary', value: 'The disk of db1 is 95% full' }],
    fingerprint: '',
    url: '',
  },
});

export const setSample = (event: NetworkEvent): void =>
  samples.set({ ...samples.get(), kind: event.kind, ...(event.kind === 'trap' ? { trap: event } : { alert: event }) });

/** A standard trap is shown by its name. */
export const takeAsSample = (event: NetworkEvent): void =>
  setSample(event.kind === 'trap' ? { ...event, oid: trapNameOf(event) } : event);

export const chooseSampleKind = (kind: NetworkEvent['kind']): void => samples.set({ ...samples.get(), kind });

export const lastSample = (): NetworkEvent => samples.get()[samples.get().kind];

/** Without a kind, the one that was used last. */
export function useSample(kind?: NetworkEvent['kind']): NetworkEvent {
  const all = useStore(samples);
  return all[kind ?? all.kind];
}

/** Without the rows that are still blank. */
export function finishedSample(event: NetworkEvent): NetworkEvent {
  if (event.kind === 'trap') return { ...event, bindings: event.bindings.filter(({ oid }) => oid.trim() !== '') };
  const named = (labels: readonly Label[]) => labels.filter(({ name }) => name !== '');
  return { ...event, labels: named(event.labels), annotations: named(event.annotations) };
}
