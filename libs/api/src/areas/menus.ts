import {
  fieldRefIn,
  type AsWritten,
  type FieldRef,
  type Menu,
  type MenuCalls,
  type MenuDraft,
  type MenuItem,
  type MenuSource,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { definitionCalls } from './definition-calls.js';
import { described, drafted } from './definitions.js';
import { asWritten, resolved, type FormMappings } from './expressions.js';

function itemKind(model: MenuItem): wire.MenuItem['kind'] {
  switch (model.kind) {
    case 'value':
      return map.optional(map.text).toWire(model.value) === undefined
        ? undefined
        : { $case: 'value', value: model.value };
    case 'submenu':
      return { $case: 'submenu', value: itemList.toWire(model) };
    default:
      throw map.unknownKind((model as MenuItem).kind, ['value', 'submenu']);
  }
}

const item = map.treeNode<MenuItem, wire.MenuItem>({
  toWire(model) {
    map.assertObject(model);
    return { label: map.at('label', map.text.toWire, model.label), kind: itemKind(model) };
  },
  fromWire(given) {
    const label = map.at('label', map.text.fromWire, given?.label);
    const kind = given?.kind;
    return kind?.$case === 'submenu'
      ? { kind: 'submenu', label, ...map.at('submenu', itemList.fromWire, kind.value) }
      : { kind: 'value', label, value: map.at('value', map.text.fromWire, kind?.value ?? label) };
  },
});

export const menuItems: map.Mapping<readonly MenuItem[], wire.MenuItem[]> = map.list(item);

const itemList = map.message<{ items: readonly MenuItem[] }, wire.MenuItems>({ items: menuItems });

const peerField: map.Mapping<FieldRef, string> = {
  toWire: map.fieldRef.toWire,
  fromWire: (given) => fieldRefIn(map.text.fromWire(given)),
};

export const peerMenuFields = { labelFields: map.list(peerField), valueField: peerField, sortOnLabel: map.flag };

function labelled<Form extends AsWritten>(source: MenuSource<Form>): MenuSource<Form> {
  if (source.kind === 'query' && source.labelFields.length === 0)
    return { ...source, labelFields: [source.valueField] };
  if (source.kind === 'peerQuery' && source.labelFields.length === 0)
    return { ...source, labelFields: [source.valueField] };
  if (source.kind === 'sql' && source.labelColumns.length === 0)
    return { ...source, labelColumns: [source.valueColumn] };
  return source;
}

function sourceIn<Form extends AsWritten>(form: FormMappings<Form>): map.Mapping<MenuSource<Form>, wire.MenuSource> {
  const { toWire, fromWire } = map.oneOf<MenuSource<Form>, wire.MenuSource>({
    list: itemList,
    query: map.message({
      schema: map.text,
      qualification: map.optional(form.qualification),
      labelFields: map.list(form.field),
      valueField: form.field,
      sortOnLabel: map.flag,
    }),
    peerQuery: map.message({
      server: map.text,
      schema: map.text,
      qualification: map.optional(form.qualification),
      ...peerMenuFields,
    }),
    file: map.message({ location: map.defaulting(map.enumeration(wire.MenuFileLocation), 'server'), file: map.text }),
    sql: map.message({ sql: map.text, labelColumns: map.list(map.count), valueColumn: map.defaulting(map.count, 1) }),
  });
  return { toWire, fromWire: (given) => labelled(fromWire(given)) };
}

/** As an administrator writes it. */
export const menuSource = sourceIn(asWritten);

const refresh = map.enumeration(wire.MenuRefresh);

export const menuService = service<MenuCalls, wire.MenuServiceDefinition>(
  wire.MenuServiceDefinition,
  'admin-server',
  definitionCalls(
    'menu',
    map.message<Menu, wire.Menu>({ ...described, refresh, source: sourceIn(resolved) }),
    map.draft<MenuDraft, wire.MenuDraft>(wire.MenuDraft, { ...drafted, refresh, source: menuSource }),
  ),
);
