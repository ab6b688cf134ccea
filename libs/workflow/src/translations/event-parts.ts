import { quote, ranges, type Alert, type Binding, type Label, type NetworkEvent, type Trap } from '@redress/model';
import { enterpriseOf, genericOf, isOid, specificOf, trapNameOf, withoutLeadingDot } from './traps.js';

/** An event, and the second in which it was received. */
export interface Arrival {
  readonly event: NetworkEvent;
  readonly time: number;
}

export type PartReader = (arrival: Arrival) => string;

const isoTime = (seconds: number | undefined) =>
  seconds === undefined || Math.abs(seconds) > ranges.time.max
    ? ''
    : new Date(seconds * 1000).toISOString().replace('.000', '');

const labelled = (labels: readonly Label[], wanted: string) => labels.find(({ name }) => name === wanted)?.value ?? '';

const trapParts = new Map<string, (trap: Trap) => string>([
  ['name', trapNameOf],
  ['oid', ({ oid }) => oid],
  ['enterprise', enterpriseOf],
  ['generic', (trap) => String(genericOf(trap))],
  ['specific', specificOf],
  ['details', ({ bindings }) => bindings.map(({ oid, value }) => `${oid} = ${value}`).join('\n')],
]);

const alertParts = new Map<string, (alert: Alert) => string>([
  ['name', ({ labels }) => labelled(labels, 'alertname')],
  ['status', ({ status }) => status],
  ['fingerprint', ({ fingerprint }) => fingerprint],
  ['url', ({ url }) => url],
  ['started', ({ startTime }) => isoTime(startTime)],
  ['details', (it) => [...it.labels, ...it.annotations].map(({ name, value }) => `${name} = ${value}`).join('\n')],
]);

/** The parts that every event of a kind has. */
export const plainParts = {
  trap: ['source', 'time', ...trapParts.keys()],
  alert: ['source', 'time', ...alertParts.keys()],
} as const;

const compoundParts = { trap: 'binding.N, binding.OID and index.OID', alert: 'label.NAME and annotation.NAME' };

/** A single number is a position, from 1. An OID is that of a binding, or of a column in which it is. */
function bindingAt({ bindings }: Trap, place: string): Binding | undefined {
  if (!place.includes('.')) return bindings[Number(place) - 1];
  return bindings.find(({ oid }) => oid === place) ?? bindings.find(({ oid }) => oid.startsWith(`${place}.`));
}

function trapReader(name: string): ((trap: Trap) => string) | undefined {
  const [, family, rest = ''] = /^(binding|index)\.(.+)$/.exec(name) ?? [];
  const place = withoutLeadingDot(rest);
  if (!isOid(place) || Number(place) === 0) return trapParts.get(name);
  if (family === 'binding') return (trap) => bindingAt(trap, place)?.value ?? '';
  return place.includes('.') ? (trap) => bindingAt(trap, place)?.oid.slice(place.length + 1) ?? '' : undefined;
}

function alertReader(name: string): ((alert: Alert) => string) | undefined {
  const [, family, wanted] = /^(label|annotation)\.(.+)$/.exec(name) ?? [];
  if (wanted === undefined) return alertParts.get(name);
  return (alert) => labelled(family === 'label' ? alert.labels : alert.annotations, wanted);
}

/** Undefined if events of that kind have no such part. */
export function readerOf(kind: NetworkEvent['kind'], name: string): PartReader | undefined {
  if (name === 'source') return ({ event }) => event.source;
  if (name === 'time') return ({ time }) => isoTime(time);
  if (kind === 'trap') {
    const read = trapReader(name);
    return read && (({ event }) => (event.kind === 'trap' ? read(event) : ''));
  }
  const read = alertReader(name);
  return read && (({ event }) => (event.kind === 'alert' ? read(event) : ''));
}

/** The end of a sentence about a name that is no part. */
export const noSuchPart = (kind: NetworkEvent['kind'], name: string): string =>
  `${quote(name)}, which is no part of ${kind === 'trap' ? 'a trap' : 'an alert'}. ` +
  `The parts are ${plainParts[kind].join(', ')}, ${compoundParts[kind]}`;

export function allPartsOf(arrival: Arrival): Label[] {
  const { event } = arrival;
  const prefixed = (family: string, labels: readonly Label[]) =>
    labels.map(({ name, value }) => ({ name: `${family}.${name}`, value }));
  return [
    ...plainParts[event.kind].map((name) => ({ name, value: readerOf(event.kind, name)?.(arrival) ?? '' })),
    ...(event.kind === 'alert'
      ? [...prefixed('label', event.labels), ...prefixed('annotation', event.annotations)]
      : event.bindings.map(({ oid, value }) => ({ name: `binding.${oid}`, value }))),
  ];
}

const measurements: readonly Binding['type'][] = ['counter', 'counter64', 'gauge', 'timeTicks'];

/** The key of a translation that names none. What is measured differs from one repeat to the next, so it is left out. */
export function identityOf(event: NetworkEvent): string {
  if (event.kind === 'alert') {
    const labels = event.labels.map(({ name, value }) => `${name}=${JSON.stringify(value)}`);
    return `{${labels.sort().join(', ')}}`;
  }
  const bindings = event.bindings.map(({ oid, type, value }) =>
    measurements.includes(type) ? oid : `${oid}=${JSON.stringify(value)}`,
  );
  return [event.source, trapNameOf(event), ...bindings].join(' ');
}
