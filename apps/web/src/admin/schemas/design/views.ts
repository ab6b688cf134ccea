import { displayOf, newView, withDisplay } from '@redress/forms';
import type { Display, Field, View } from '@redress/model';
import { layoutIn, viewsOf, withDefinition, withLayout, type Design } from './design.js';

const withDisplays = (design: Design, viewId: number, displayFor: (field: Field) => Display | undefined): Design => ({
  ...design,
  fields: design.fields.map((it) => ({ ...it, displays: withDisplay(it.displays, viewId, displayFor(it)) })),
});

/** Its id is not that of a view that was just deleted, whose displays the stored schema still has. */
export const nextView = (design: Design, name: string): View =>
  newView([...viewsOf(design), ...design.stored.definition.views], name);

export function withCopiedView(design: Design, from: number, view: View): Design {
  const copied = withDisplays(design, view.id, (field) => {
    const display = displayOf(field, from);
    return display && { ...display, viewId: view.id };
  });
  return withLayout(withDefinition(copied, { views: [...viewsOf(design), view] }), view.id, layoutIn(design, from));
}

export const withViewRenamed = (design: Design, viewId: number, name: string): Design =>
  withDefinition(design, {
    views: viewsOf(design).map((view) =>
      view.id === viewId ? { ...view, name, label: view.label === view.name ? name : view.label } : view,
    ),
  });

export const withoutView = (design: Design, viewId: number): Design => ({
  ...withDefinition(
    withDisplays(design, viewId, () => undefined),
    { views: viewsOf(design).filter(({ id }) => id !== viewId) },
  ),
  layouts: new Map([...design.layouts].filter(([id]) => id !== viewId)),
});
