import { malformed, type Mapping } from './mapping.js';
import { flag, text } from './scalars.js';

/** For a part that the model can leave out. The wire then holds `unset`. */
function omissible<Model, Wire>(mapping: Mapping<Model, Wire>, unset: Wire): Mapping<Model | undefined, Wire> {
  return {
    toWire: (model) => (model === undefined || model === null ? unset : mapping.toWire(model)),
    fromWire: (wire) => (wire === undefined || wire === unset ? undefined : mapping.fromWire(wire)),
  };
}

/** For a message, or a scalar that the proto marks `optional`. */
export const optional = <Model, Wire>(mapping: Mapping<Model, Wire>) =>
  omissible<Model, Wire | undefined>(mapping, undefined);

export const optionalEnum = <Model, Wire>(mapping: Mapping<Model, Wire | 0>) => omissible<Model, Wire | 0>(mapping, 0);

/** Text for which empty means unset, such as a page token. */
export const nonEmptyText = omissible(text, '');

/** A switch for which false means unset. */
export const option = omissible(flag, false);

/** For a part that stands for `fallback` when it is unset or 0. */
export const defaulting = <Model, Wire>(
  mapping: Mapping<Model, Wire>,
  fallback: NoInfer<Model>,
): Mapping<Model, Wire> => ({
  toWire: (model) => mapping.toWire(model ?? fallback),
  fromWire: (wire) => (wire ? mapping.fromWire(wire) : fallback),
});

/** For a part of a draft that null clears. */
export const nullable = <Model, Wire>(mapping: Mapping<Model, Wire>): Mapping<Model | null, Wire | undefined> => ({
  toWire: (model) => (model === null ? undefined : mapping.toWire(model)),
  fromWire: (wire) => (wire === undefined ? null : mapping.fromWire(wire)),
});

/** For a place where the model allows less than the wire's type does. */
export function narrowed<Model, Narrow extends Model, Wire>(
  mapping: Mapping<Model, Wire>,
  fits: (model: Model) => model is Narrow,
  problem: string,
): Mapping<Narrow, Wire> {
  return {
    toWire: mapping.toWire,
    fromWire(wire) {
      const model = mapping.fromWire(wire);
      if (!fits(model)) throw malformed(problem);
      return model;
    },
  };
}

/** A list for which empty means unset. */
export const nonEmptyList = <Model, Wire>(
  mapping: Mapping<readonly Model[], Wire[]>,
): Mapping<readonly Model[] | undefined, Wire[]> => ({
  toWire: (model) => mapping.toWire(model ?? []),
  fromWire: (wire) => (wire?.length ? mapping.fromWire(wire) : undefined),
});
