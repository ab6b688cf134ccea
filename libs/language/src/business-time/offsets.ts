import { LRUCache } from 'lru-cache';
import type { Zone } from 'luxon';
import { secondsPerDay } from '../dates/calendar.js';
import type { Span } from './spans.js';

/** Times between which a zone's clocks are not changed. */
export interface SteadySpan extends Span {
  /** Seconds ahead of UTC. */
  readonly offset: number;
}

// Intl is slow, and tells only the offset at one time. No zone has gone back to an offset within three days.
const stride = 3 * secondsPerDay;
const blockLength = 10 * stride;

const blocks = new LRUCache<string, readonly SteadySpan[]>({ max: 10_000 });

function survey(zone: Zone, start: number): SteadySpan[] {
  const offsetAt = (time: number) => Math.round(zone.offset(time * 1000) * 60);
  const end = start + blockLength;
  const spans: SteadySpan[] = [];
  for (let from = start; from < end;) {
    const offset = offsetAt(from);
    let last = from;
    for (let step = stride; step >= 1 && last < end - 1;) {
      const next = Math.min(last + step, end - 1);
      if (offsetAt(next) === offset) last = next;
      else step = Math.floor(step / 2);
    }
    spans.push({ from, to: last + 1, offset });
    from = last + 1;
  }
  return spans;
}

/** A steady span that holds a time. It need not be the longest. */
export function steadySpanAt(time: number, zone: Zone): SteadySpan {
  const start = Math.floor(time / blockLength) * blockLength;
  const key = `${start} ${zone.name}`;
  let spans = blocks.get(key);
  if (!spans) blocks.set(key, (spans = survey(zone, start)));
  return spans.reduce((found, span) => (span.from <= time ? span : found));
}
