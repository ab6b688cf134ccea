import { keptName, nameOf, newKeptObject, quote, type Named } from '@redress/model';
import type { Block } from './blocks.js';
import { objectKinds } from './codes.js';
import { attributesOf, type Dialect } from './continuation.js';
import type { ReadObject } from './objects.js';
import { objectText } from './writing/objects.js';

// Since release 7.6.04 a site changes a vendor's object by an overlay: a copy whose name ends in `__o`, which the server
// uses in place of the origin, and under its name. An export of an overlay holds both.

export type Layer = 'origin' | 'overlay';

export interface Layered {
  readonly object: ReadObject;
  /** As the file has them. */
  readonly kind: string;
  readonly name: string;
  readonly layer: Layer | undefined;
}

const layers: Partial<Record<string, Layer>> = { 1: 'origin', 2: 'overlay' };
const layerProperty = /\\90015\\2\\(\d+)(?:\\|$)/;

export const resolvedName = (name: string): string => name.replace(/(?<=.)__o$/s, '');

export function layerOf(block: Block, dialect: Dialect): Layer | undefined {
  const lines = block.lines.filter(({ label }) => label === 'object-prop');
  const [properties] = attributesOf({ ...block, lines }, dialect);
  return layers[layerProperty.exec(properties?.value ?? '')?.[1] ?? ''];
}

/** Puts each overlay in the place of its origin, which is only kept, so that the two do not both run. */
export function withOverlaysInPlace(all: readonly Layered[]): ReadObject[] {
  const keyOf = ({ kind, name }: Layered) => keptName(kind, resolvedName(name));
  const overlaid = new Set(all.filter(({ layer }) => layer === 'overlay').map(keyOf));

  return all.map((each): ReadObject => {
    const { object, name, layer } = each;
    if (object.kind === 'schema' || object.kind === 'kept') return object;
    const { kind, body, location, omissions } = object;
    if (layer === 'origin' && overlaid.has(keyOf(each))) {
      const kept = newKeptObject(objectKinds[kind], nameOf(object), objectText(object));
      return { kind: 'kept', body: kept, location, omissions: ['Its overlay takes its place.'] };
    }
    if (layer !== 'overlay' || resolvedName(name) === name) return object;
    const renamed = { kind, body: { ...body, name: resolvedName(name) } } as Named;
    return { ...renamed, location, omissions: [`It is the overlay ${quote(name)}.`, ...omissions] };
  });
}
