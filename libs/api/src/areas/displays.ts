import type { Display, DisplayProperty, Point, View } from '@redress/model';
import type * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { retained } from './definitions.js';

const pointList = map.list(map.message<Point, wire.Point>({ x: map.int32, y: map.int32 }));

const points: map.Mapping<readonly Point[], wire.Points> = {
  toWire: (model) => ({ points: pointList.toWire(model) }),
  fromWire: (given) => pointList.fromWire(given?.points),
};

const propertyValue: map.Mapping<DisplayProperty['value'], wire.DisplayProperty['value']> = {
  toWire(model) {
    if (model === null) return undefined;
    if (typeof model === 'number') return { $case: 'number', value: map.finite.toWire(model) };
    if (typeof model === 'string') return { $case: 'text', value: map.text.toWire(model) };
    return { $case: 'points', value: points.toWire(model) };
  },
  fromWire(given) {
    switch (given?.$case) {
      case 'number':
        return map.finite.fromWire(given.value);
      case 'text':
        return map.text.fromWire(given.value);
      case 'points':
        return points.fromWire(given.value);
      case undefined:
        return null;
    }
  },
};

export const properties = map.list(
  map.message<DisplayProperty, wire.DisplayProperty>({ id: map.int32, dataType: map.int32, value: propertyValue }),
);

export const displays = map.list(
  map.message<Display, wire.Display>({
    viewId: map.int32,
    label: map.optional(map.text),
    hidden: map.optional(map.flag),
    bounds: map.optional(points),
    properties,
  }),
);

export const views = map.list(
  map.message<View, wire.View>({ id: map.int32, name: map.text, label: map.text, properties, retained }),
);
