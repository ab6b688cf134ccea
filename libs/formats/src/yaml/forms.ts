import { messageNumbers, quote, Refusal } from '@redress/model';
import { z } from 'zod';
import { faultAt, Faults, readEach, type Fault } from './faults.js';
import { plain, type Node, type Pair, type Scalar } from './nodes.js';
import { isMissing, type Place } from './place.js';
import { Inline, type Written } from './printing.js';

/** How one thing is spelled. The reader, the writer and the JSON Schema all come from these. */
export interface Form<Model> {
  readonly shape: z.ZodType;
  /** Throws `Faults`. */
  read(node: Node, place: Place): Model;
  write(model: Model, place: Place): Written;
}

export function expected(what: string, node: Node): Faults {
  const scalar = node.kind === 'scalar' && (node.value === null ? 'nothing' : quote(String(node.value)));
  return faultAt(node.at, `Expected ${what}, but found ${scalar || `a ${node.kind}`}.`);
}

function located(refusal: Refusal, at: number, { own, target }: Place): Fault[] {
  return refusal.messages.map((cause) => {
    const absent = [own, target].some((schema) => isMissing(schema) && schema.name === cause.schema);
    const missing = absent || cause.number === messageNumbers.noSuchSchema ? cause.schema : undefined;
    return { at, text: cause.text, cause, missing };
  });
}

/** A value that zod checks as a whole. `what` says what is expected. `read` can throw a `Refusal`. */
export const leaf = <Model, Given>(
  what: string,
  shape: z.ZodType<Given>,
  read: (given: Given, place: Place) => Model,
  write: (model: Model, place: Place) => Written,
): Form<Model> => ({
  shape,
  write,
  read(node, place) {
    const result = shape.safeParse(plain(node));
    if (!result.success) throw expected(what, node);
    try {
      return read(result.data, place);
    } catch (thrown) {
      throw thrown instanceof Refusal ? new Faults(located(thrown, node.at, place)) : thrown;
    }
  },
});

/** Gives a form a name of its own in the JSON Schema. */
export const titled = <Model>(id: string, description: string, form: Form<Model>): Form<Model> => ({
  ...form,
  shape: form.shape.meta({ id, description }),
});

export const converted = <Model, Inner>(
  form: Form<Inner>,
  read: (inner: Inner) => Model,
  write: (model: Model) => Inner,
): Form<Model> => ({
  shape: form.shape,
  read: (node, place) => read(form.read(node, place)),
  write: (model, place) => form.write(write(model), place),
});

export const inline = <Model>(form: Form<Model>): Form<Model> => ({
  ...form,
  write(model, place) {
    const written = form.write(model, place);
    return written instanceof Map ? new Inline(written) : written;
  },
});

export const list = <Item>(item: Form<Item>): Form<readonly Item[]> => ({
  shape: z.array(item.shape),
  read(node, place) {
    if (node.kind !== 'list') throw expected('a list', node);
    return readEach(node.items, (each) => item.read(each, place));
  },
  write: (items, place) => items.map((each) => item.write(each, place)),
});

/** A list of names or numbers. A single one needs no brackets. */
export function some<Item>(item: Form<Item>): Form<readonly Item[]> {
  const all = list(item);
  return {
    ...all,
    shape: z.union([all.shape, item.shape]),
    read: (node, place) => (node.kind === 'scalar' ? [item.read(node, place)] : all.read(node, place)),
  };
}

/** Keys that repeat are written as a list of mappings. */
export function pairsIn(node: Node): Pair[] {
  return readEach(node.kind === 'list' ? node.items : [node], (each) => {
    if (each.kind !== 'mapping') throw expected('keys with values', each);
    return [...each.pairs.values()];
  }).flat();
}

export function pairsShape(value: z.ZodType): z.ZodType {
  const mapping = z.record(z.string(), value);
  return z.union([mapping, z.array(mapping)]);
}

export function writtenPairs(entries: readonly (readonly [Written, Written])[]): Written {
  const keyed = entries as readonly (readonly [Scalar, Written])[];
  const mapping = new Map(keyed);
  return mapping.size === entries.length ? mapping : keyed.map((entry) => new Map([entry]));
}

/** A mapping whose keys are data. `key` must write a scalar. */
export const pairs = <Key, Value>(
  key: Form<Key>,
  value: Form<Value>,
  placeFor: (key: Key, place: Place) => Place = (_key, place) => place,
): Form<readonly (readonly [Key, Value])[]> => ({
  shape: pairsShape(value.shape),
  read: (node, place) =>
    readEach(pairsIn(node), (pair) => {
      const name = key.read(pair.key, place);
      return [name, value.read(pair.value, placeFor(name, place))] as const;
    }),
  write: (entries, place) =>
    writtenPairs(entries.map(([name, each]) => [key.write(name, place), value.write(each, placeFor(name, place))])),
});

/** One of two spellings, told apart by what is there. */
export const either = <Model, Special extends Model>(
  special: Form<Special>,
  isWritten: (node: Node) => boolean,
  is: (model: Model) => model is Special,
  other: Form<Exclude<Model, Special>>,
): Form<Model> => ({
  shape: z.union([special.shape, other.shape]),
  read: (node, place) => (isWritten(node) ? special : other).read(node, place),
  write: (model, place) =>
    is(model) ? special.write(model, place) : other.write(model as Exclude<Model, Special>, place),
});
