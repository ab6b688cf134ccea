import type { DisplayProperty, Point } from '@redress/model';

export type FieldAccess = 'readOnly' | 'readWrite' | 'disabled';

/** Remedy's display properties, by name. One that is absent or malformed is undefined. */
export interface Look {
  readonly trim?: 'line' | 'shape' | 'text';
  /** Where a control appears. */
  readonly control?: readonly ('button' | 'menu' | 'toolbar')[];
  readonly access?: FieldAccess;
  /** The corners of a line or a shape. */
  readonly outline?: readonly Point[];
  /** The height of a text box, in lines. */
  readonly rows?: number;
  /** Its width, in characters. */
  readonly columns?: number;
  readonly selectionStyle?: 'dropDown' | 'radio' | 'checkbox';
  readonly textStyle?: 'edit' | 'dropDown' | 'masked';
  readonly trimText?: string;
  /** The name of a font, such as `Header1`. */
  readonly trimStyle?: string;
  readonly buttonText?: string;
  readonly menuText?: string;
  readonly tabOrder?: number;
  /** Of a view. */
  readonly isDefault?: boolean;
  /** The id of a page, a page holder or an attachment pool; 0 for none. */
  readonly parent?: number;
  readonly pageOrder?: number;
  readonly columnWidth?: number;
  readonly columnOrder?: number;
  /** What a selection shows in place of its labels, by number. */
  readonly choiceLabels?: ReadonlyMap<number, string>;
  /** Redress's own: a section starts here, with this title or none. Null on the trim text that is the title. */
  readonly section?: string | null;
}

type Given = DisplayProperty['value'];

interface Codec<Value> {
  readonly id: number;
  read(given: Given): Value | undefined;
  write(value: Value): Omit<DisplayProperty, 'id'>;
}

const types = { none: 0, character: 4, selection: 6, bitmask: 8, unsigned: 40, coordinates: 41 };

const whole = (id: number): Codec<number> => ({
  id,
  read: (given) => (typeof given === 'number' ? given : undefined),
  write: (value) => ({ dataType: types.unsigned, value }),
});

const text = (id: number): Codec<string> => ({
  id,
  read: (given) => (typeof given === 'string' ? given : undefined),
  write: (value) => ({ dataType: types.character, value }),
});

const oneOf = <const Value>(id: number, first: number, values: readonly Value[]): Codec<Value> => ({
  id,
  read: (given) => (typeof given === 'number' ? values[given - first] : undefined),
  write: (value) => ({ dataType: types.selection, value: values.indexOf(value) + first }),
});

const bits = <const Value>(id: number, values: readonly Value[]): Codec<readonly Value[]> => ({
  id,
  read: (given) => (typeof given === 'number' ? values.filter((_, bit) => given & (1 << bit)) : undefined),
  write: (chosen) => ({
    dataType: types.bitmask,
    value: values.reduce((mask, value, bit) => (chosen.includes(value) ? mask | (1 << bit) : mask), 0),
  }),
});

/** A count, then each number and label, all ended by backslashes. A label therefore cannot hold one. */
const choiceLabels: Codec<ReadonlyMap<number, string>> = {
  id: 230,
  read(given) {
    if (typeof given !== 'string') return undefined;
    const pairs = given.slice(given.indexOf('\\') + 1).matchAll(/(-?\d+)\\([^\\]*)\\/g);
    return new Map(Array.from(pairs, ([, value, label = '']) => [Number(value), label]));
  },
  write: (labels) => ({
    dataType: types.character,
    value: [labels.size, ...[...labels].flat()].map((part) => `${String(part).replaceAll('\\', '/')}\\`).join(''),
  }),
};

type Looks = Required<Look>;

const codecs: { readonly [Name in keyof Looks]: Codec<Looks[Name]> } = {
  trim: oneOf(1, 1, ['line', 'shape', 'text']),
  control: bits(2, ['button', 'menu', 'toolbar']),
  access: oneOf(5, 1, ['readOnly', 'readWrite', 'disabled']),
  outline: {
    id: 40,
    read: (given) => (typeof given === 'object' && given ? given : undefined),
    write: (value) => ({ dataType: types.coordinates, value }),
  },
  rows: whole(60),
  columns: whole(61),
  selectionStyle: oneOf(64, 0, ['dropDown', 'radio', 'checkbox']),
  textStyle: oneOf(67, 0, ['edit', 'dropDown', 'masked']),
  trimText: text(80),
  trimStyle: text(81),
  buttonText: text(110),
  menuText: text(120),
  tabOrder: whole(143),
  isDefault: oneOf(161, 0, [false, true]),
  parent: whole(170),
  pageOrder: whole(180),
  columnWidth: whole(220),
  columnOrder: whole(221),
  choiceLabels,
  section: {
    id: 9001,
    read: (given) => (given === null || typeof given === 'string' ? given : undefined),
    write: (value) => ({ dataType: value === null ? types.none : types.character, value }),
  },
};

const isName = (key: string): key is keyof Look => key in codecs;
const namesById = new Map(Object.keys(codecs).flatMap((key) => (isName(key) ? [[codecs[key].id, key] as const] : [])));

/** A display, a view, or an action that changes a field. */
interface HasProperties {
  readonly properties: readonly DisplayProperty[];
}

export function lookOf(holder: HasProperties | undefined): Look {
  const look: Look = {};
  for (const { id, value } of holder?.properties ?? []) {
    const name = namesById.get(id);
    const read = name && codecs[name].read(value);
    if (name && read !== undefined) Object.assign(look, { [name]: read });
  }
  return look;
}

const written = <Name extends keyof Looks>(name: Name, value: Looks[Name]): DisplayProperty => ({
  id: codecs[name].id,
  ...codecs[name].write(value),
});

/** Sets the properties that `changes` names, removes those that it gives as undefined, and keeps all others. */
export function withLook<Holder extends HasProperties>(holder: Holder, changes: Look): Holder {
  const names = Object.keys(changes).filter(isName);
  const kept = holder.properties.filter(({ id }) => !names.some((name) => codecs[name].id === id));
  const added = names.flatMap((name) => {
    const value = changes[name];
    return value === undefined ? [] : [written(name, value)];
  });
  return { ...holder, properties: [...kept, ...added].sort((a, b) => a.id - b.id) };
}
