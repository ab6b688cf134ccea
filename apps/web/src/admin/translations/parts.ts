import type { NetworkEvent } from '@redress/model';
import { plainParts, trapOidNamed, withoutLeadingDot } from '@redress/workflow';
import type { Dialect } from '../../queries/formula-extensions.js';
import { partOf } from '../events/wording.js';
import { finishedSample } from './samples.js';

export interface OfferedPart {
  readonly name: string;
  /** In the sample. */
  readonly value: string;
}

function ownParts(event: NetworkEvent): string[] {
  if (event.kind === 'trap') {
    return event.bindings.flatMap(({ oid }, at) => [`binding.${at + 1}`, `binding.${oid}`]);
  }
  return [
    ...event.labels.map(({ name }) => `label.${name}`),
    ...event.annotations.map(({ name }) => `annotation.${name}`),
  ];
}

/** A sample that was typed, with its OIDs as they are in a trap that is received. */
export function asReceived(sample: NetworkEvent): NetworkEvent {
  const event = finishedSample(sample);
  if (event.kind === 'alert') return event;
  const bindings = event.bindings.map((binding) => ({ ...binding, oid: withoutLeadingDot(binding.oid.trim()) }));
  return { ...event, oid: trapOidNamed(event.oid.trim()), bindings };
}

/** The parts that every event of the sample's kind has, and its own bindings or labels. */
export function partsOffered(sample: NetworkEvent): OfferedPart[] {
  const event = asReceived(sample);
  return [...new Set([...plainParts[event.kind], ...ownParts(event)])].map((name) => ({
    name,
    value: name === 'time' ? '' : partOf(event, name),
  }));
}

/** A text as a pattern that matches nothing else. */
export const asPattern = (text: string): string => text.replace(/[*?\\]/g, '\\$&');

const shortened = (text: string) => (text.length > 32 ? `${text.slice(0, 31)}…` : text);

/** In a template every dollar sign opens or closes a reference. */
export const templateDialect = (parts: readonly OfferedPart[]): Dialect => ({
  piecesOf: (text) =>
    Array.from(text.matchAll(/\$([^$]*)\$/g), ({ 0: whole, 1: name = '', index: from }) => ({
      kind: 'reference',
      from,
      to: from + whole.length,
      text: name,
      open: false,
    })),
  suggestionsAt(text, at) {
    const isOpen = (typed: string) => typed.split('$').length % 2 === 0;
    const before = text.slice(0, at);
    if (!isOpen(before)) return undefined;
    const [opening, bar] = [before.lastIndexOf('$'), before.lastIndexOf('|')];
    // The rest of a reference that is being changed goes too.
    const to = isOpen(text) ? at : text.indexOf('$', at) + 1;
    const options = parts.map(({ name, value }, place) => ({
      label: `${bar > opening ? '' : '$'}${name}$`,
      detail: shortened(value),
      boost: Math.max(-99, -place),
    }));
    return { from: bar > opening ? bar + 1 : opening, to, options };
  },
});
