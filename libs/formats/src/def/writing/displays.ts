import type { Display, DisplayProperty, View } from '@redress/model';
import { dataTypes, displayProperties } from '../codes.js';
import { ifReadable } from '../faults.js';
import { ownAttribute, unpack } from '../tokens.js';
import { readPropertyValue } from '../values.js';
import { BlockWriter } from './block-writer.js';
import { counted, list, paddedList, tokens } from './packing.js';

export const viewBlock = ({ id, name, label, properties, retained }: View): BlockWriter =>
  new BlockWriter(retained)
    .set('id', id)
    .set('name', name || label || `View ${id}`)
    .set('label', label)
    .keep('timestamp')
    .keep('vui-locale')
    .keep('vui-type', 1)
    .keep('owner')
    .keep('last-changed')
    .set('display-prop', properties.length > 0 ? list(properties, packProperty) : undefined);

export const packDisplay = (display: Display): string => tokens(display.viewId) + packProperties(display);

export function packProperties({ bounds, hidden, label, properties }: Omit<Display, 'viewId'>): string {
  const [ids, types] = [displayProperties.of, dataTypes.of];
  const named: DisplayProperty[] = [
    ...(bounds ? [{ id: ids.bounds, dataType: types.coordinates, value: bounds }] : []),
    ...(hidden === undefined ? [] : [{ id: ids.visible, dataType: types.selection, value: hidden ? 0 : 1 }]),
    ...(label === undefined ? [] : [{ id: ids.label, dataType: types.character, value: label }]),
  ];
  return list([...named, ...properties], packProperty);
}

/** A client can give a property a type that its value does not have. It then gets the plainest type that fits. */
function packProperty({ id, dataType, value }: DisplayProperty): string {
  const { null: none, coordinates, real, character, bytes, currency } = dataTypes.of;
  if (value === null) return tokens(id, none);
  if (typeof value === 'object') return tokens(id, coordinates) + paddedList(value, ({ x, y }) => tokens(x, y));

  const [plainType, plain] = typeof value === 'number' ? [real, tokens(value)] : [character, counted(value)];
  const packed = dataType === bytes || dataType === currency ? String(value) : plain;
  const fits = dataType === plainType || (packed.endsWith('\\') && readsAs(packed, dataType, value));
  return fits ? tokens(id, dataType) + packed : tokens(id, plainType) + plain;
}

const readsAs = (packed: string, dataType: number, value: string | number): boolean =>
  ifReadable(() => unpack(ownAttribute(packed), (it) => readPropertyValue(it, dataType))) === value;
