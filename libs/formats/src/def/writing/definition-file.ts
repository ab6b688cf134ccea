import { membersFirst, type Bundled } from '@redress/model';
import { wrapperKinds } from '../blocks.js';
import { objectKinds } from '../codes.js';
import { characterSetLabel } from '../encodings.js';
import { keyOf, wrappedBy } from '../kept-objects.js';
import { withFileLineEnds } from './attribute-lines.js';
import { objectText } from './objects.js';

const kindOrder = [...Object.keys(objectKinds), 'kept'];

/** A `.def` file in UTF-8, in pieces. The same objects give the same text, in whatever order they come. */
export function* writeDefinitionFile(objects: readonly Bundled[]): Generator<string> {
  const ordered = inOrder(objects);
  const contents = contentsOfWrappers(ordered);
  const wrapped = new Set([...contents.values()].flat());
  const textOf = (object: Bundled) => withFileLineEnds(`${objectText(object)}\n`);

  yield `${characterSetLabel}: UTF-8\n#\n#  File exported by Redress\n#\n`;
  for (const object of ordered.filter((it) => !wrapped.has(it))) {
    yield textOf(object).slice(0, -'end\n'.length);
    for (const inner of contents.get(object) ?? []) yield textOf(inner);
    yield 'end\n';
  }
}

/** By kind, then by name. The numbers that tell kept objects of one name apart count as numbers. */
function inOrder(objects: readonly Bundled[]): Bundled[] {
  const keyed = objects.map((object) => {
    const name = keyOf(object).replace(/ \((\d+)\)$/, (_, number: string) => ` (${number.padStart(9, '0')})`);
    return { object, key: `${String(kindOrder.indexOf(object.kind)).padStart(2, '0')} ${name}` };
  });
  keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return membersFirst(keyed.map(({ object }) => object));
}

/** An object that stood in several applications goes into the first. Wrappers hold no wrappers. */
function contentsOfWrappers(ordered: readonly Bundled[]): Map<Bundled, Bundled[]> {
  const wrappers = new Map<string, Bundled[]>();
  const contents = new Map<Bundled, Bundled[]>();
  for (const object of ordered) {
    if (object.kind !== 'kept' || !wrapperKinds.includes(object.body.objectKind)) continue;
    const inner: Bundled[] = [];
    for (const key of wrappedBy(object.body)) if (!wrappers.has(key)) wrappers.set(key, inner);
    if (wrappedBy(object.body).length > 0) contents.set(object, inner);
  }
  for (const object of ordered) if (!contents.has(object)) wrappers.get(keyOf(object))?.push(object);
  return contents;
}
