import { message, type AnyMapping, type Fields, type Parts } from './composites.js';
import { assertObject, at, unfit, type Mapping } from './mapping.js';

type Mask = string[] | undefined;

/** Maps an object in which what is left out keeps its value. A mask says which parts of the wire's form count. */
export interface DraftMapping<Model, Wire> extends Mapping<Model, Wire> {
  readonly maskOf: (model: Model) => string[];
  readonly keysIn: (mask: Mask) => string[];
  readonly pick: (wire: Wire | undefined, keys: readonly string[]) => Model;
}

type DraftParts<Model, Wire> = {
  readonly [Key in keyof Required<Model>]: Mapping<Exclude<Model[Key], undefined>, Wire[Key & keyof Wire]>;
};

const pathOf = (key: string) => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export function draft<Model, Wire>(
  generated: { decode(bytes: Uint8Array): Wire },
  parts: NoInfer<DraftParts<Model, Wire>>,
): DraftMapping<Model, Wire> {
  const pairs = Object.entries(parts) as [string, AnyMapping][];
  const keys = Object.keys(parts);
  const blank = generated.decode(new Uint8Array()) as Fields;

  const fieldsOf = (wire: unknown) => (wire ?? blank) as Fields;
  const isSet = (wire: Fields, key: string) => {
    const part = wire[key];
    return Array.isArray(part) ? part.length > 0 : part !== blank[key];
  };
  const given = (model: Model) => pairs.filter(([key]) => (model as Fields)[key] !== undefined);

  const keysIn = (mask: Mask = []) =>
    mask.map((path) => {
      const key = keys.find((known) => path === known || path === pathOf(known));
      if (key === undefined) throw unfit(path, `which is none of ${keys.map(pathOf).join(', ')}`);
      return key;
    });

  function pick(wire: Wire | undefined, picked: readonly string[]): Model {
    const model: Fields = {};
    for (const [key, { fromWire }] of pairs) {
      if (picked.includes(key)) model[key] = at(key, fromWire, fieldsOf(wire)[key]);
    }
    return model as Model;
  }

  return {
    keysIn,
    pick,
    maskOf: (model) => given(model).map(([key]) => pathOf(key)),
    toWire(model) {
      assertObject(model);
      const wire = { ...blank };
      const clear = [];
      for (const [key, { toWire }] of given(model)) {
        wire[key] = at(key, toWire, (model as Fields)[key]);
        if (!isSet(wire, key)) clear.push(pathOf(key));
      }
      if (clear.length > 0) wire.clear = clear;
      return wire as Wire;
    },
    fromWire(wire) {
      const fields = fieldsOf(wire);
      return pick(wire, [...keys.filter((key) => isSet(fields, key)), ...at('clear', keysIn, fields.clear as Mask)]);
    },
  };
}

/** For a request that has `changes` and an `update_mask`. `others` maps the rest, which says what is to be changed. */
export function update<Model extends { changes: unknown }, Wire extends { changes: unknown; updateMask: Mask }>(
  others: NoInfer<Parts<Omit<Model, 'changes'>, Omit<Wire, 'changes' | 'updateMask'>>>,
  changes: NoInfer<DraftMapping<Model['changes'], NonNullable<Wire['changes']>>>,
): Mapping<Model, Wire> {
  const rest = message<Omit<Model, 'changes'>, Omit<Wire, 'changes' | 'updateMask'>>(others);
  return {
    toWire: (model) =>
      ({
        ...rest.toWire(model),
        changes: at('changes', changes.toWire, model.changes),
        updateMask: changes.maskOf(model.changes),
      }) as Wire,
    fromWire(wire) {
      const keys = at('updateMask', changes.keysIn, wire?.updateMask);
      const read =
        keys.length > 0 ? (draft?: NonNullable<Wire['changes']>) => changes.pick(draft, keys) : changes.fromWire;
      return { ...rest.fromWire(wire), changes: at('changes', read, wire?.changes ?? undefined) } as Model;
    },
  };
}
