import { namesIn } from './entry-query.js';

const squeezed = (name: string) => name.replace(/[^a-z]/gi, '').toLowerCase();

/** Remedy's words for properties, where they differ from the keys. */
const synonyms = new Map([
  ['option', 'fieldoption'],
  ['options', 'fieldoption'],
  ['limits', 'limit'],
  ['timestamp', 'lastupdatetime'],
  ['lastchanged', 'lastchangedby'],
]);

/** Keeps the properties that a comma list names, in any case, and those that say whose they are. Empty keeps all. */
export function narrowing(criteria: string | undefined): (json: object) => object {
  const named = namesIn(criteria ?? '').map(squeezed);
  const kept = new Set(['id', 'name', ...named.map((name) => synonyms.get(name) ?? name)]);
  if (named.length === 0 || kept.has('all')) return (json) => json;
  return (json) => Object.fromEntries(Object.entries(json).filter(([key]) => kept.has(squeezed(key))));
}
