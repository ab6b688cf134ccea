import {
  automaticLayout,
  displayOf,
  displaysFor,
  newDisplay,
  newView,
  placedLayoutOf,
  withDisplay,
  withoutFields,
  type Layout,
} from '@redress/forms';
import { Schema, type Display, type Field, type SchemaDefinition, type View } from '@redress/model';

/** A schema while it is being changed. */
export interface Design {
  /** The schema as it was read, and the revision that it had then. */
  readonly stored: Schema;
  readonly revision: string | undefined;
  readonly definition: SchemaDefinition;
  readonly fields: readonly Field[];
  /** Only the views that were rearranged, so that all others keep their boxes. */
  readonly layouts: ReadonlyMap<number, Layout>;
  /** Qualifications as they were typed, by the id of their table or `joinCondition`. */
  readonly conditions: ReadonlyMap<number, string>;
  readonly changeNote: string;
}

export const joinCondition = 0;

export const designOf = (stored: Schema, revision: string | undefined): Design => ({
  stored,
  revision,
  definition: stored.definition,
  fields: stored.fields,
  layouts: new Map(),
  conditions: new Map(),
  changeNote: '',
});

/** The schema as it would be saved. */
export function schemaOf({ stored, definition, fields, layouts }: Design): Schema {
  let schema = new Schema(stored.id, definition, fields);
  for (const [viewId, layout] of layouts) {
    const drawn = displaysFor(layout, schema, viewId);
    const placed = schema.fields.map((it) => ({ ...it, displays: withDisplay(it.displays, viewId, drawn.get(it.id)) }));
    schema = new Schema(stored.id, definition, placed);
  }
  return schema;
}

/** A schema without views has one here, or those that its displays name. They are saved once one is rearranged. */
export function viewsOf({ definition: { views }, stored }: Design): readonly View[] {
  if (views.length > 0) return views;
  const ids = new Set(stored.fields.flatMap(({ displays }) => displays.map(({ viewId }) => viewId)));
  const implied = Array.from(ids, (id, at) => ({ ...newView([], `View ${at + 1}`), id }));
  return implied.length > 0 ? implied : [newView([], 'Default')];
}

const placedLayouts = new WeakMap<Schema, Map<number, Layout>>();

function storedLayout(stored: Schema, viewId: number): Layout {
  const known = placedLayouts.get(stored) ?? new Map<number, Layout>();
  const layout = known.get(viewId) ?? placedLayoutOf(stored, viewId);
  placedLayouts.set(stored, known.set(viewId, layout));
  return layout;
}

/** The form of an empty view is laid out automatically. */
export const isAutomatic = ({ stored, layouts }: Design, viewId: number): boolean =>
  !layouts.has(viewId) && storedLayout(stored, viewId).sections.length === 0;

export function layoutIn(design: Design, viewId: number): Layout {
  const { stored, definition, fields, layouts } = design;
  if (isAutomatic(design, viewId)) return automaticLayout(new Schema(stored.id, definition, fields));
  const gone = stored.fields.filter(({ id }) => !fields.some((field) => field.id === id)).map(({ id }) => id);
  return layouts.get(viewId) ?? withoutFields(storedLayout(stored, viewId), gone);
}

export const withDefinition = (design: Design, changes: Partial<SchemaDefinition>): Design => ({
  ...design,
  definition: { ...design.definition, ...changes },
});

export const withLayout = (design: Design, viewId: number, layout: Layout): Design => ({
  ...withDefinition(design, { views: viewsOf(design) }),
  layouts: new Map(design.layouts).set(viewId, layout),
});

export function rearranged(design: Design, viewId: number, change: (layout: Layout) => Layout): Design {
  const before = layoutIn(design, viewId);
  const after = change(before);
  return after === before ? design : withLayout(design, viewId, after);
}

export const withField = (design: Design, id: number, changes: Partial<Field>): Design => ({
  ...design,
  fields: design.fields.map((field) => (field.id === id ? { ...field, ...changes } : field)),
});

/** Changes how a field looks on a view, and leaves it where it is. */
export function restyled(design: Design, id: number, viewId: number, change: (display: Display) => Display): Design {
  const displays = design.fields.find((field) => field.id === id)?.displays ?? [];
  const display = change(displayOf({ displays }, viewId) ?? newDisplay(viewId));
  // One display would make an automatic view hold that field alone.
  const fixed = isAutomatic(design, viewId) ? withLayout(design, viewId, layoutIn(design, viewId)) : design;
  return withField(fixed, id, { displays: withDisplay(displays, viewId, display) });
}

export const withCondition = (design: Design, key: number, text: string): Design => ({
  ...design,
  conditions: new Map(design.conditions).set(key, text),
});

/** Deletes fields, with the indexes, list fields and sort keys that use them. */
export function withoutOwnFields(design: Design, ids: readonly number[]): Design {
  const stays = (id: number) => !ids.includes(id);
  const { indexes, listFields, sort } = design.definition;
  return {
    ...withDefinition(design, {
      indexes: indexes.filter(({ fields }) => fields.every(stays)),
      listFields: listFields.filter(({ field }) => stays(field)),
      sort: sort.filter(({ field }) => stays(field)),
    }),
    fields: design.fields.filter(({ id }) => stays(id)),
    layouts: new Map(Array.from(design.layouts, ([viewId, layout]) => [viewId, withoutFields(layout, ids)])),
    conditions: new Map([...design.conditions].filter(([id]) => stays(id))),
  };
}

/** Neither in use, nor one whose column the stored schema still has. */
export const isFreeId = ({ stored, fields }: Design, id: number): boolean =>
  !stored.find(id) && !fields.some((field) => field.id === id);

export function freeId(design: Design): number {
  let id = design.definition.nextFieldId;
  while (!isFreeId(design, id)) id++;
  return id;
}

/** `wanted`, with a number after it if it is taken. */
export function freeName(others: readonly { readonly name: string }[], wanted: string): string {
  const taken = new Set(others.map(({ name }) => name));
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted} ${count}`;
  return name;
}
