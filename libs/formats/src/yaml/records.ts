import { isDeepStrictEqual } from 'node:util';
import { quote } from '@redress/model';
import { z } from 'zod';
import { faultAt, Faults, noting, readEach, type Fault } from './faults.js';
import { expected, type Form } from './forms.js';
import { isNull, valueAt, type MappingNode, type Node } from './nodes.js';
import type { Place } from './place.js';
import type { Written } from './printing.js';

/** Some of the keys of a mapping, which together spell one value. `name` is that of the model's property. */
export interface Part<Value> {
  shapes(name: string): Record<string, z.ZodType>;
  read(node: MappingNode, place: Place, name: string): Value;
  write(value: Value, place: Place, name: string): [string, Written][];
}

export type Parts<Model> = { readonly [Name in keyof Required<Model>]: Part<Model[Name]> };

export const required = <Value>(form: Form<Value>, key?: string): Part<Value> => ({
  shapes: (name) => ({ [key ?? name]: form.shape }),
  read(node, place, name) {
    const value = node.pairs.get(key ?? name)?.value;
    if (!value) throw faultAt(node.at, `The key ${quote(key ?? name)} is missing.`);
    return form.read(value, place);
  },
  write: (value, place, name) => [[key ?? name, form.write(value, place)]],
});

/** A key that is left out if it has the value that `usual` gives. */
export const inheriting = <Value>(
  usual: (place: Place) => NoInfer<Value>,
  form: Form<Value>,
  key?: string,
): Part<Value> => ({
  shapes: (name) => ({ [key ?? name]: form.shape.optional() }),
  read(node, place, name) {
    const value = valueAt(node, key ?? name);
    return value ? form.read(value, place) : usual(place);
  },
  write: (value, place, name) =>
    isDeepStrictEqual(value, usual(place)) ? [] : [[key ?? name, form.write(value, place)]],
});

export const usually = <Value>(usual: NoInfer<Value>, form: Form<Value>, key?: string): Part<Value> =>
  inheriting(() => usual, form, key);

export const optional = <Value>(form: Form<Value>, key?: string): Part<Value | undefined> =>
  usually<Value | undefined>(undefined, form, key);

/** A property that has no key. */
export const fixed = <const Value>(value: Value): Part<Value> => ({
  shapes: () => ({}),
  read: () => value,
  write: () => [],
});

/** For properties whose names mean something else than those around them. It is given the properties before it. */
export type Places<Model> = { readonly [Name in keyof Model]?: (earlier: Partial<Model>, place: Place) => Place };

/** The keys of an object's properties, in the order of `parts`. */
export function record<Model extends object>(parts: Parts<Model>, places: Places<Model> = {}): Part<Model> {
  const names = Object.keys(parts) as (keyof Model & string)[];
  return {
    shapes: () => Object.fromEntries(names.flatMap((name) => Object.entries(parts[name].shapes(name)))),
    read(node, place) {
      const model: Partial<Model> = {};
      readEach(names, (name) => {
        const value = parts[name].read(node, places[name]?.(model, place) ?? place, name);
        if (value !== undefined) model[name] = value;
      });
      return model as Model;
    },
    write: (model, place) =>
      names.flatMap((name) => parts[name].write(model[name], places[name]?.(model, place) ?? place, name)),
  };
}

const listed = (keys: readonly string[]) => keys.join(', ');

export function asMapping(node: Node): MappingNode {
  if (node.kind === 'mapping') return node;
  if (isNull(node)) return { kind: 'mapping', at: node.at, pairs: new Map() };
  throw expected('keys with values', node);
}

/** A mapping that has the keys of a part, and no others. */
export function mapping<Model>(part: Part<Model>): Form<Model> {
  const shape = z.strictObject(part.shapes(''));
  const keys = Object.keys(shape.shape);
  const known = new Set<unknown>(keys);
  return {
    shape,
    read(given, place) {
      const node = asMapping(given);
      const found: Fault[] = [];
      for (const [name, { key }] of node.pairs) {
        if (known.has(name)) continue;
        found.push({
          at: key.at,
          text: `The key ${quote(String(name))} is unknown. The keys here are ${listed(keys)}.`,
        });
      }
      const model = noting(found, () => part.read(node, place, ''));
      if (found.length > 0) throw new Faults(found);
      return model as Model;
    },
    write: (model, place) => new Map(part.write(model, place, '')),
  };
}

export const object = <Model extends object>(parts: Parts<Model>, places?: Places<Model>): Form<Model> =>
  mapping(record(parts, places));

/** The first of `keys` that a mapping has. */
export function markerIn<Key extends string>(node: MappingNode, keys: readonly Key[]): Key {
  const marker = keys.find((key) => node.pairs.has(key));
  if (marker === undefined) throw faultAt(node.at, `Expected one of the keys ${listed(keys)}.`);
  return marker;
}

type OfKind<Model, Kind> = Model extends { kind: infer Kinds } ? (Kind extends Kinds ? Model : never) : never;

/** A mapping of one of several kinds, each of which has a key that is named for it. */
export function variants<Model extends { kind: string }>(forms: {
  readonly [Kind in Model['kind']]: Form<OfKind<Model, Kind>>;
}): Form<Model> {
  const kinds = Object.keys(forms) as Model['kind'][];
  const formOf = (kind: Model['kind']) => forms[kind] as Form<Model>;
  return {
    shape: z.union(kinds.map((kind) => formOf(kind).shape)),
    read: (node, place) => formOf(markerIn(asMapping(node), kinds)).read(node, place),
    write: (model, place) => formOf(model.kind).write(model, place),
  };
}

/** One key out of several, among the other keys of a mapping. `keys` gives the key of each kind. */
export function oneKeyOf<Model extends { kind: string }>(
  keys: { readonly [Kind in Model['kind']]?: readonly [key: string, form: Form<OfKind<Model, Kind>>] },
  otherwise?: Model,
): Part<Model> {
  const byKind = keys as Record<string, readonly [string, Form<Model>]>;
  const forms = Object.values(byKind);
  return {
    shapes: () => Object.fromEntries(forms.map(([key, { shape }]) => [key, shape.optional()])),
    read(node, place) {
      const [first, second] = forms.flatMap(([key, form]) => {
        const pair = node.pairs.get(key);
        return pair ? [{ ...pair, form }] : [];
      });
      const choice = `of the keys ${listed(forms.map(([key]) => key))}`;
      if (second) throw faultAt(second.key.at, `Only one ${choice} can be given.`);
      if (first) return first.form.read(first.value, place);
      if (otherwise) return otherwise;
      throw faultAt(node.at, `Expected one ${choice}.`);
    },
    write(model, place) {
      const entry = byKind[model.kind];
      return entry ? [[entry[0], entry[1].write(model, place)]] : [];
    },
  };
}
