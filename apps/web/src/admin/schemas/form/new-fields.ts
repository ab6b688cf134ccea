import { cellFor, fieldsIn, newDisplay, withCellAt, withLook, type Cell, type Look, type Place } from '@redress/forms';
import {
  coreFields,
  newDescribed,
  newField,
  reservedFields,
  valueTypeOf,
  type Field,
  type FieldType,
  type JoinMember,
  type LayoutKind,
} from '@redress/model';
import { IconTextWrap, IconUsersGroup, type Icon } from '@tabler/icons-react';
import { filledCell } from '../canvas/arrangement.js';
import { freeId, freeName, isFreeId, layoutIn, schemaOf, withLayout, type Design } from '../design/design.js';
import { kindOf } from '../field-kinds.js';

/** What a new field starts as. */
export interface Blueprint extends Partial<Pick<Field, 'id' | 'option' | 'origin' | 'permissions'>> {
  readonly name: string;
  readonly type: FieldType;
  readonly look?: Look;
  readonly icon?: Icon;
}

const plain = (type: FieldType, look?: Look): Blueprint => ({ name: kindOf({ type }).label, type, look });
const layoutType = (layout: LayoutKind) => ({ kind: 'layout', layout }) as const;

export const dataBlueprints: readonly Blueprint[] = [
  plain({ kind: 'character', maxLength: 255 }),
  { name: 'Long text', type: { kind: 'character' }, look: { rows: 4 }, icon: IconTextWrap },
  plain({ kind: 'diary' }),
  plain({ kind: 'selection', choices: [0, 1].map((value) => ({ value, label: `Choice ${value + 1}` })) }),
  ...(['integer', 'decimal', 'real', 'currency', 'time', 'date', 'timeOfDay', 'attachment'] as const).map((kind) =>
    plain({ kind }),
  ),
];

export const assigneeGroupBlueprint: Blueprint = {
  id: reservedFields.assigneeGroup,
  name: 'Assignee Group',
  type: { kind: 'character', maxLength: 255 },
  icon: IconUsersGroup,
};

export const layoutBlueprints: readonly Blueprint[] = [
  plain(layoutType('pageHolder')),
  plain(layoutType('table')),
  plain(layoutType('control'), { control: ['button'] }),
  plain(layoutType('trim'), { trim: 'text' }),
];

export const memberBlueprint = (member: JoinMember, { id, name, type, option, permissions }: Field): Blueprint => ({
  ...{ id, name, type, option, permissions },
  origin: { member, fieldId: id },
});

/** Those of Short Description, else of the first field that people fill in, else the schema's groups'. */
function usualAccess({ fields, definition }: Design): Pick<Field, 'permissions' | 'createMode'> {
  const models = fields.filter((it) => it.permissions.length > 0 && it.option !== 'system' && valueTypeOf(it));
  const permissions = definition.permissions.map(({ group }) => ({ group, access: 'change' as const }));
  return (
    models.find(({ id }) => id === coreFields.shortDescription) ?? models[0] ?? { permissions, createMode: 'protected' }
  );
}

/** Adds a field to the schema, but to no layout. */
export function withNewField(design: Design, viewId: number, blueprint: Blueprint): [Design, Field] {
  const { type, origin, look = {} } = blueprint;
  const id = blueprint.id !== undefined && isFreeId(design, blueprint.id) ? blueprint.id : freeId(design);
  const described = newDescribed(freeName(design.fields, blueprint.name), { user: '', time: 0 });
  const usual = usualAccess(design);
  const holdsValues = type.kind !== 'layout';
  // Whoever sets Assignee Group decides who sees the entry.
  const isOpen = holdsValues && id !== reservedFields.assigneeGroup;
  const field: Field = {
    ...newField(id, described, type),
    origin,
    option: blueprint.option ?? (holdsValues && design.stored.isRegular ? 'optional' : 'displayOnly'),
    createMode: isOpen ? usual.createMode : 'protected',
    permissions:
      blueprint.permissions ?? usual.permissions.map((it) => (holdsValues ? it : { ...it, access: 'view' as const })),
    displays: [withLook(newDisplay(viewId), look)],
  };
  return [{ ...design, fields: [...design.fields, field] }, field];
}

export const pageBlueprint = (holder: number): Blueprint => plain(layoutType('page'), { parent: holder });

export const columnBlueprint = (table: number, shown: Field): Blueprint => ({
  name: `${shown.name} column`,
  type: { ...layoutType('column'), column: { table, field: shown.id } },
});

/** Adds a field to the schema and the view. A page holder comes with two pages. */
export function withPlacedField(
  design: Design,
  viewId: number,
  blueprint: Blueprint,
  placeFor: (cell: Cell) => Place,
): [Design, Field] {
  const layout = layoutIn(design, viewId);
  const [added, field] = withNewField(design, viewId, blueprint);
  const withPage = (it: Design) => withNewField(it, viewId, pageBlueprint(field.id))[0];
  const whole = cellFor(field).kind === 'pages' ? withPage(withPage(added)) : added;
  const cell = filledCell(schemaOf({ ...whole, layouts: new Map() }), field, fieldsIn(layout));
  return [withLayout(whole, viewId, withCellAt(layout, cell, placeFor(cell))), field];
}
