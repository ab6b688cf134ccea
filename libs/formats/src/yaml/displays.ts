import type { Display, DisplayProperty, Point, View } from '@redress/model';
import { z } from 'zod';
import { retained } from './described.js';
import { leaf, list, titled } from './forms.js';
import { layoutSketch } from './layout-forms.js';
import { mapping, object, optional, record, required, usually } from './records.js';
import { flag, integer, text } from './scalars.js';

const corners = z.array(z.tuple([z.int32(), z.int32()]));
const toPoints = (given: z.infer<typeof corners>): readonly Point[] => given.map(([x, y]) => ({ x, y }));
const fromPoints = (points: readonly Point[]) => points.map(({ x, y }) => [x, y]);

const property = leaf(
  'a display property, as [id, data type, value]',
  z.tuple([z.int32(), z.int32(), z.union([z.null(), z.number(), z.string(), corners])]),
  ([id, dataType, value]): DisplayProperty => ({ id, dataType, value: Array.isArray(value) ? toPoints(value) : value }),
  ({ id, dataType, value }) => [id, dataType, typeof value === 'object' && value ? fromPoints(value) : value],
);

export const properties = usually(
  [],
  titled('properties', "Display properties, each as Remedy's [id, data type, value].", list(property)),
);

export const displays = titled(
  'displays',
  'How it appears on each view.',
  list(
    object<Display>({
      viewId: required(integer, 'view'),
      label: optional(text),
      hidden: optional(flag),
      bounds: optional(leaf('corners, as [[x, y], [x, y]]', corners, toPoints, fromPoints)),
      properties,
    }),
  ),
);

export const viewKeys = record<View>({
  id: required(integer),
  name: required(text),
  label: usually('', text),
  properties,
  retained,
});

/** A view's layout belongs to the fields, so `layouts.ts` reads and writes it. */
export const views = list(
  mapping<View>({ ...viewKeys, shapes: (name) => ({ ...viewKeys.shapes(name), ...layoutSketch.shapes(name) }) }),
);
