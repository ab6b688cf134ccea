import { assertObject, at, malformed, missing, notA, unfit, type Mapping } from './mapping.js';

/** A mapping for each key. A key that only one side has can have none, so the compiler finds it. */
export type Parts<Model, Wire> = {
  readonly [Key in keyof Model | keyof Wire]: Key extends keyof Model & keyof Wire
    ? Mapping<Model[Key], Wire[Key]>
    : never;
};

export type Fields = Record<string, unknown>;
export type AnyMapping = Mapping<unknown, unknown>;

/** For a message whose fields have the names of the model's properties. What is unset is left out of the model. */
export function message<Model, Wire>(parts: NoInfer<Parts<Model, Wire>>): Mapping<Model, Wire> {
  const pairs = Object.entries(parts) as [string, AnyMapping][];
  return {
    toWire(model: unknown) {
      assertObject(model);
      const wire: Fields = {};
      for (const [key, { toWire }] of pairs) wire[key] = at(key, toWire, (model as Fields)[key]);
      return wire as Wire;
    },
    fromWire(wire) {
      if (!wire) throw missing();
      const model: Fields = {};
      for (const [key, { fromWire }] of pairs) {
        const part = at(key, fromWire, (wire as Fields)[key]);
        if (part !== undefined) model[key] = part;
      }
      return model as Model;
    },
  };
}

export const list = <Model, Wire>({ toWire, fromWire }: Mapping<Model, Wire>): Mapping<readonly Model[], Wire[]> => ({
  toWire(models: unknown = []) {
    if (!Array.isArray(models)) throw notA('a list', models);
    return Array.from(models, (model: Model, index) => at(index, toWire, model));
  },
  fromWire: (wires = []) => wires.map((wire, index) => at(index, fromWire, wire)),
});

interface WithOneof {
  kind: { $case: string; value: unknown } | undefined;
}

type Cases<Model extends { kind: string }, Wire extends WithOneof> = {
  readonly [Kind in Model['kind'] | NonNullable<Wire['kind']>['$case']]: Mapping<
    Omit<Extract<Model, { kind: Kind }>, 'kind'>,
    Extract<Wire['kind'], { $case: Kind }>['value']
  >;
};

export const noneSet = (kinds: readonly string[]) => malformed(`must have one of ${kinds.join(', ')} set`);

export const unknownKind = (kind: unknown, kinds: readonly string[]) =>
  typeof kind === 'string' ? unfit(kind, `which is none of ${kinds.join(', ')}`) : notA('text', kind);

/** For a union whose kinds have the names of the messages in a oneof called `kind`. */
export function oneOf<Model extends { kind: string }, Wire extends WithOneof>(
  cases: NoInfer<Cases<Model, Wire>>,
): Mapping<Model, Wire> {
  const byKind = new Map(Object.entries(cases) as [string, AnyMapping][]);
  const kinds = [...byKind.keys()];
  const caseOf = (kind: string) => {
    const mapping = byKind.get(kind);
    if (!mapping) throw unknownKind(kind, kinds);
    return mapping;
  };

  return {
    toWire(model) {
      assertObject(model);
      return { kind: { $case: model.kind, value: at('kind', caseOf, model.kind).toWire(model) } } as Wire;
    },
    fromWire(wire) {
      if (!wire?.kind) throw noneSet(kinds);
      const { $case, value } = wire.kind;
      return { kind: $case, ...(at($case, caseOf($case).fromWire, value) as Fields) } as Model;
    },
  };
}
