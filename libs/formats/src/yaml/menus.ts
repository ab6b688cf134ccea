import type { Menu, MenuItem, MenuSource } from '@redress/model';
import { z } from 'zod';
import { described, helpText } from './described.js';
import { readEach } from './faults.js';
import { converted, expected, pairsIn, some, type Form } from './forms.js';
import { menuSearch, peerSearch, template } from './formulas.js';
import { fieldName, peerFieldName } from './names.js';
import { aimedAt, type Place } from './place.js';
import { fixed, object, oneKeyOf, optional, record, required, usually } from './records.js';
import { count, flag, text, textShape, word } from './scalars.js';

type Of<Kind> = Extract<MenuSource, { kind: Kind }>;

const itemsShape: z.ZodType = z
  .lazy(() => z.array(z.union([textShape, z.record(z.string(), z.union([textShape, itemsShape]))])))
  .meta({ id: 'menuItems', description: 'Each is a value, a label with a value, or a label with more items.' });

const items: Form<readonly MenuItem[]> = {
  shape: itemsShape,
  read(node, place) {
    if (node.kind !== 'list') throw expected('a list', node);
    return readEach(node.items, (item): MenuItem[] => {
      if (item.kind !== 'mapping') {
        const value = text.read(item, place);
        return [{ kind: 'value', label: value, value }];
      }
      return readEach(pairsIn(item), ({ key, value }): MenuItem => {
        const label = text.read(key, place);
        return value.kind === 'list'
          ? { kind: 'submenu', label, items: items.read(value, place) }
          : { kind: 'value', label, value: text.read(value, place) };
      });
    }).flat();
  },
  write: (all, place) =>
    all.map((item) => {
      if (item.kind === 'submenu') return new Map([[item.label, items.write(item.items, place)]]);
      return item.label === item.value ? item.value : new Map([[item.label, item.value]]);
    }),
};

const onTarget = ({ schema }: { schema?: string }, place: Place) => aimedAt(place, schema);

const source = oneKeyOf<MenuSource>({
  list: [
    'items',
    converted(
      items,
      (all): Of<'list'> => ({ kind: 'list', items: all }),
      (each) => each.items,
    ),
  ],
  query: [
    'query',
    object<Of<'query'>>(
      {
        kind: fixed('query'),
        schema: required(text),
        qualification: optional(menuSearch, 'where'),
        labelFields: required(some(fieldName), 'labels'),
        valueField: required(fieldName, 'value'),
        sortOnLabel: usually(false, flag),
      },
      { qualification: onTarget, labelFields: onTarget, valueField: onTarget },
    ),
  ],
  peerQuery: [
    'peerQuery',
    object<Of<'peerQuery'>>({
      kind: fixed('peerQuery'),
      server: required(text),
      schema: required(text),
      qualification: optional(peerSearch, 'where'),
      labelFields: required(some(peerFieldName), 'labels'),
      valueField: required(peerFieldName, 'value'),
      sortOnLabel: usually(false, flag),
    }),
  ],
  file: [
    'file',
    object<Of<'file'>>({
      kind: fixed('file'),
      file: required(text, 'path'),
      location: usually('server', word('server', 'client')),
    }),
  ],
  sql: [
    'sql',
    object<Of<'sql'>>({
      kind: fixed('sql'),
      sql: required(template, 'statement'),
      labelColumns: usually([1], some(count), 'labels'),
      valueColumn: usually(1, count, 'value'),
    }),
  ],
});

export const menu = record<Menu>({
  name: required(text, 'menu'),
  helpText,
  refresh: usually('connect', word('connect', 'open', 'interval')),
  source,
  ...described,
});
