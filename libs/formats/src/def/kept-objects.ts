import { keptName, nameOf, type Bundled, type KeptObject } from '@redress/model';
import { objectsIn } from './blocks.js';
import { objectKinds } from './codes.js';
import { ifReadable } from './faults.js';
import type { ReadObject } from './objects.js';
import { withFileLineEnds } from './writing/attribute-lines.js';

const wrapsLabel = 'wraps';

/** An object's kind and name, as a file has them. */
export const keyOf = (object: Bundled): string =>
  object.kind === 'kept' ? object.body.name : keptName(objectKinds[object.kind], nameOf(object));

/** The keys of the objects that stood within an application. */
export const wrappedBy = ({ retained }: KeptObject): string[] =>
  retained.filter(({ label }) => label === wrapsLabel).map(({ value }) => value);

/**
 * Tells kept objects of one name apart by a number, and has each wrapper remember what stood within it.
 * `objects` are in the order in which they end.
 */
export function withKeptObjectsLinked(objects: readonly ReadObject[]): ReadObject[] {
  const sourcesByName = new Map<string, Map<string, number>>();
  const linked: ReadObject[] = [];
  for (const object of objects) {
    if (object.kind !== 'kept') {
      linked.push(object);
      continue;
    }
    const { name, source } = object.body;
    const sources = sourcesByName.get(name) ?? new Map<string, number>();
    const number = sources.get(source) ?? sources.size + 1;
    sourcesByName.set(name, sources.set(source, number));

    const inner = linked.slice(linked.findLastIndex(({ location }) => location.line < object.location.line) + 1);
    const retained = [...new Set(inner.map(keyOf))].sort().map((value) => ({ label: wrapsLabel, value }));
    linked.push({ ...object, body: { ...object.body, name: number > 1 ? `${name} (${number})` : name, retained } });
  }
  return linked;
}

/** Whether an export that holds the object can be read again. */
export function isWellFormed({ objectKind, source }: KeptObject): boolean {
  const bytes = Buffer.from(withFileLineEnds(source));
  const [first, second] = ifReadable(() => [...objectsIn({ bytes, declared: '', encodings: [] })]) ?? [];
  return first?.kind === objectKind && !second && /^begin .*\nend\s*$/s.test(source);
}
