import type { Entry, Value } from '@redress/model';

// The JSON is written as text: a decimal has more digits than a JavaScript number, and an object would reorder fields
// whose names are numbers.

const json = (value: unknown) => JSON.stringify(value);
const objectOf = (members: readonly (readonly [string, string])[]) =>
  `{${members.map(([key, value]) => `${json(key)}:${value}`).join(',')}}`;

const iso = (seconds: number) => new Date(seconds * 1000).toISOString();
const timestamp = (seconds: number) => iso(seconds).replace('Z', '+0000');

function valueJson(value: Value): string {
  if (value === null) return 'null';
  switch (value.type) {
    case 'character':
      return json(value.value === '' ? null : value.value);
    case 'integer':
    case 'real':
      return json(value.value);
    case 'decimal':
      return value.value;
    case 'selection':
      return json(value.label ?? value.value);
    case 'time':
      return json(timestamp(value.value));
    case 'date':
      return json(iso(value.value * 86_400).slice(0, 10));
    case 'timeOfDay':
      return json(iso(value.value).slice(11, 19));
    case 'diary':
      if (value.items.length === 0) return 'null';
      return json(value.items.map(({ user, time, text }) => ({ user, timestamp: timestamp(time), text })));
    case 'statusHistory':
      return objectOf(
        value.visits.map(({ status, label, user, time }) => [
          label ?? String(status),
          json({ user, timestamp: timestamp(time) }),
        ]),
      );
  }
}

export const linksJson = (self: string, next?: string): string =>
  json({ self: [{ href: self }], ...(next !== undefined && { next: [{ href: next }] }) });

export function entryJson(entry: Entry | undefined, self: string): string {
  const values = objectOf(Array.from(entry?.values ?? [], ([name, value]) => [name, valueJson(value)]));
  return `{"values":${values},"_links":${linksJson(self)}}`;
}

export const listJson = (entries: readonly string[], links: string, matches: number | undefined): string =>
  `{"entries":[${entries.join(',')}],"_links":${links},"numMatches":${json(matches ?? null)}}`;
