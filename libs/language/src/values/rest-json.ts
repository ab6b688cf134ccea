import type { CurrencyValue, Value } from '@redress/model';

// Values as Remedy's REST API writes them. The JSON is written as text: a decimal has more digits than a JavaScript
// number, and an object would reorder fields whose names are numbers.

const json = (value: unknown) => JSON.stringify(value);

/** An object of members that are JSON already. */
export const jsonObjectOf = (members: readonly (readonly [string, string])[]): string =>
  `{${members.map(([key, value]) => `${json(key)}:${value}`).join(',')}}`;

const iso = (seconds: number) => new Date(seconds * 1000).toISOString();

export const restTimestamp = (seconds: number): string => iso(seconds).replace('Z', '+0000');

const currencyJson = ({ amount, code, conversionTime, functional }: CurrencyValue) =>
  jsonObjectOf([
    ['decimal', amount],
    ['currency', json(code)],
    ['conversionDate', json(conversionTime === undefined ? null : restTimestamp(conversionTime))],
    ['functionalValues', jsonObjectOf(functional.map((other) => [other.code, other.amount]))],
  ]);

/** `href` is where an attachment can be downloaded. */
export function restJson(value: Value, href?: string): string {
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
      return json(restTimestamp(value.value));
    case 'date':
      return json(iso(value.value * 86_400).slice(0, 10));
    case 'timeOfDay':
      return json(iso(value.value).slice(11, 19));
    case 'currency':
      return currencyJson(value);
    case 'attachment':
      return json({ name: value.name, sizeBytes: value.bytes, href });
    case 'diary':
      if (value.items.length === 0) return 'null';
      return json(value.items.map(({ user, time, text }) => ({ user, timestamp: restTimestamp(time), text })));
    case 'statusHistory':
      return jsonObjectOf(
        value.visits.map(({ status, label, user, time }) => [
          label ?? String(status),
          json({ user, timestamp: restTimestamp(time) }),
        ]),
      );
  }
}
