import { isDeepStrictEqual } from 'node:util';
import { displayOf } from '@redress/forms';
import { collecting, quote, Refusal, type Display, type Field, type Schema, type View } from '@redress/model';
import { viewKeys } from './displays.js';
import { faultAt, readEach } from './faults.js';
import { layoutSketch, type LayoutSketch } from './layout-forms.js';
import { sketchedDisplays, sketchOf } from './layout-sketches.js';
import { valueAt, type Node } from './nodes.js';
import type { Place } from './place.js';
import type { Written } from './printing.js';
import { asMapping } from './records.js';

/** The displays that one view's layout gives, by field id. */
type Drawn = ReadonlyMap<number, Display>;

/** A field that a layout places has its displays in the order of the views. */
function withDrawn(field: Field, drawn: readonly Drawn[], views: readonly View[]): Field {
  const added = drawn.flatMap((displays) => displays.get(field.id) ?? []);
  if (added.length === 0) return field;
  const rank = ({ viewId }: Display) => views.findIndex(({ id }) => id === viewId);
  return { ...field, displays: [...field.displays, ...added].sort((a, b) => rank(a) - rank(b)) };
}

function drawnAt(node: Node, view: View, schema: Schema, place: Place): Drawn[] {
  const given = valueAt(node, 'layout') ?? valueAt(node, 'toolbar');
  if (!given) return [];
  const placed = schema.fields.find((field) => displayOf(field, view.id));
  if (placed) {
    const text = `The view ${quote(view.name)} has a layout, so the field ${quote(placed.name)} cannot have a display on it.`;
    throw faultAt(given.at, text);
  }
  try {
    return [sketchedDisplays(layoutSketch.read(asMapping(node), place, ''), schema, view.id)];
  } catch (thrown) {
    throw thrown instanceof Refusal ? faultAt(given.at, thrown.message) : thrown;
  }
}

/** The fields of a schema's document, with the displays that the layouts of its views give them. */
export function readLayouts(document: Node, schema: Schema, place: Place): Field[] {
  const listed = valueAt(document, 'views');
  const { views } = schema.definition;
  const drawn = readEach([...views.entries()], ([at, view]) => {
    const node = listed?.kind === 'list' ? listed.items[at] : undefined;
    return node ? drawnAt(node, view, schema, place) : [];
  }).flat();
  return schema.fields.map((field) => withDrawn(field, drawn, views));
}

/** Undefined unless a layout gives exactly the displays that the view has. */
function exactSketch(schema: Schema, { id }: View): { sketch: LayoutSketch; drawn: Drawn } | undefined {
  const sketch = sketchOf(schema, id);
  const drawn = collecting([], () => sketchedDisplays(sketch, schema, id));
  const isExact = drawn?.size && schema.fields.every((it) => isSame(displayOf(it, id), drawn.get(it.id)));
  return isExact ? { sketch, drawn } : undefined;
}

/** Whatever keys are there with no value. */
function isSame(a: Display | undefined, b: Display | undefined): boolean {
  const parts = (it?: Display) => it && [it.viewId, it.label, it.hidden, it.bounds, it.properties];
  return isDeepStrictEqual(parts(a), parts(b));
}

/** The views, with layouts where those lose nothing, and the fields without the displays that the layouts stand for. */
export function writeLayouts(schema: Schema, place: Place): { views: Written; fields: readonly Field[] } {
  const { views } = schema.definition;
  const exact = new Map(views.map((view) => [view.id, exactSketch(schema, view)]));
  const drawn = [...exact.values()].flatMap((it) => it?.drawn ?? []);
  const bare = (field: Field) => ({ ...field, displays: field.displays.filter(({ viewId }) => !exact.get(viewId)) });
  const viewsOf = ({ displays }: Field) => displays.map(({ viewId }) => viewId).join();
  const readsBack =
    exact.size === views.length &&
    schema.fields.every((field) => viewsOf(withDrawn(bare(field), drawn, views)) === viewsOf(field));

  const written = views.map((view) => {
    const sketch = readsBack ? exact.get(view.id)?.sketch : undefined;
    return new Map([...viewKeys.write(view, place, ''), ...(sketch ? layoutSketch.write(sketch, place, '') : [])]);
  });
  return { views: written, fields: readsBack ? schema.fields.map(bare) : schema.fields };
}
