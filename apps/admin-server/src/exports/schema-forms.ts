import { nobody, type SchemaAccess } from '@redress/access';
import { valueTypeOf, type BundledSchema, type Display, type Field, type View } from '@redress/model';

// The parts of a schema that clients cache, and the fields of its mail template.

export const viewTagged = (views: readonly View[], tag: string | undefined): View | undefined =>
  tag ? views.find(({ id, name, label }) => [name, label, String(id)].includes(tag)) : undefined;

/** The display on a view, or else the first. */
export const displayOn = (displays: readonly Display[], view: View | undefined): Display[] =>
  [...displays.filter(({ viewId }) => viewId === view?.id), ...displays].slice(0, 1);

export const definitionOf = ({ schema, fields }: BundledSchema): BundledSchema => ({
  kind: 'schema',
  part: 'definition',
  schema: { ...schema, views: [] },
  fields: fields.map((field) => ({ ...field, displays: [] })),
});

export function viewOf({ schema, fields }: BundledSchema, tag: string | undefined): BundledSchema {
  const view = viewTagged(schema.views, tag);
  const shown = fields.map((field) => ({ ...field, displays: displayOn(field.displays, view) }));
  const used = new Set(shown.flatMap(({ displays }) => displays.map(({ viewId }) => viewId)));
  const views = schema.views.filter((it) => it === view || used.has(it.id));
  return { kind: 'schema', part: 'view', schema: { ...schema, views }, fields: shown };
}

/** Those that the caller can fill in, and that are either required or not hidden. */
export function mailFields(whole: BundledSchema, tag: string | undefined, access: SchemaAccess): Field[] {
  return viewOf(whole, tag).fields.filter((field) => {
    const type = valueTypeOf(field);
    if (!type || type === 'attachment' || field.option === 'system') return false;
    if (field.createMode !== 'open' && access.changeGrant(field) === nobody) return false;
    return field.option === 'required' || !field.displays[0]?.hidden;
  });
}
