import { displayOf, withDisplay } from '@redress/forms';
import { fieldIds, type Field, type Schema } from '@redress/model';
import { isSame } from '../../sameness.js';
import { differences, fieldParts, schemaParts } from './changes.js';
import { freeId, joinCondition, withoutOwnFields, type Design } from './design.js';
import { renumbered } from './renumbering.js';

export interface Combined {
  readonly design: Design;
  /** What the other administrator changed, and the design replaces. */
  readonly overridden: readonly string[];
  /** The fields that the design changes, and the other administrator has deleted. */
  readonly lost: readonly string[];
}

/** The parts that both changed, each in a way of their own. */
function clashes<Key extends string>(
  parts: Record<Key, string>,
  ...[base, mine, theirs]: NoInfer<Partial<Record<Key, unknown>>>[]
) {
  const names: string[] = [];
  for (const key in parts) {
    const [was, my, their] = [base?.[key], mine?.[key], theirs?.[key]];
    if (!isSame(was, my) && !isSame(was, their) && !isSame(my, their)) names.push(parts[key]);
  }
  return names;
}

/** Both may have given the next free id to a new field. */
function withoutIdsOf(latest: Schema, design: Design): Design {
  const taken = design.fields.filter(({ id }) => !design.stored.find(id) && latest.find(id));
  return taken.reduce((next, { id }) => {
    if (id <= fieldIds.lastReserved) return { ...next, fields: next.fields.filter((field) => field.id !== id) };
    return renumbered(next, id, freeId({ ...next, stored: latest, definition: latest.definition }));
  }, design);
}

/** View by view, so that a new label here does not undo a move there. */
function combinedDisplays(base: Field, mine: Field, theirs: Field): Field['displays'] {
  return [...base.displays, ...mine.displays].reduce((displays, { viewId }) => {
    const [was, my, their] = [displayOf(base, viewId), displayOf(mine, viewId), displayOf(theirs, viewId)];
    if (isSame(was, my)) return displays;
    if (!was || !my || !their) return withDisplay(displays, viewId, my);
    const changed = differences({ label: '', hidden: '', properties: '' }, was, my);
    return withDisplay(displays, viewId, { ...their, ...changed });
  }, theirs.displays);
}

/** Makes a design's changes again, on the schema as someone else has since left it. */
export function combined(given: Design, latest: Schema, revision: string | undefined): Combined {
  const design = withoutIdsOf(latest, given);
  const { stored, definition } = design;
  const overridden = clashes(schemaParts, stored.definition, definition, latest.definition).map((it) => `The ${it}`);

  if (design.conditions.has(joinCondition) && !isSame(stored.definition.shape, latest.definition.shape))
    overridden.push('The condition of the join');

  const own = new Map(design.fields.map((field) => [field.id, field]));
  const kept = latest.fields.flatMap((theirs): Field[] => {
    const [base, mine] = [stored.find(theirs.id), own.get(theirs.id)];
    if (!base) return [theirs];
    if (!mine) {
      if (!isSame(base, theirs)) overridden.push(`${theirs.name}, which you delete`);
      return [];
    }
    overridden.push(...clashes(fieldParts, base, mine, theirs).map((part) => `The ${part} of ${theirs.name}`));
    if (design.conditions.has(base.id) && !isSame(base.type, theirs.type))
      overridden.push(`The condition of ${theirs.name}`);
    return [{ ...theirs, ...differences(fieldParts, base, mine), displays: combinedDisplays(base, mine, theirs) }];
  });
  for (const { id, name } of definition.views.filter((view) => design.layouts.has(view.id))) {
    const isMoved = (field: Field) =>
      !isSame(displayOf(field, id), displayOf(stored.find(field.id) ?? { displays: [] }, id));
    if (latest.fields.some(isMoved)) overridden.push(`The arrangement of the view ${name}`);
  }

  const next: Design = {
    ...design,
    stored: latest,
    revision,
    definition: { ...latest.definition, ...differences(schemaParts, stored.definition, definition) },
    fields: [...kept, ...design.fields.filter(({ id }) => !stored.find(id))],
  };
  const lost = stored.fields
    .filter((base) => {
      const mine = own.get(base.id);
      return mine && !latest.find(base.id) && (!isSame(base, mine) || design.conditions.has(base.id));
    })
    .map(({ name }) => name);
  const gone = stored.fields.filter(({ id }) => !latest.find(id) || !own.has(id)).map(({ id }) => id);
  return { design: withoutOwnFields(next, gone), overridden, lost };
}
