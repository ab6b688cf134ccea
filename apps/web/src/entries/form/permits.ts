import type { FormRights, Standing } from '@redress/access';
import { isStored, valueTypeOf, type Field, type Role, type Values } from '@redress/model';

/** What the user may do with each field of a window. */
export interface Permits {
  readonly sees: (field: Field) => boolean;
  readonly writes: (field: Field) => boolean;
}

const isWritable = (field: Field) => field.option !== 'system' && valueTypeOf(field) !== undefined;

/** Whoever may write a field sees its input, as with a password. */
const permitsOf = (sees: Permits['sees'], mayWrite: Permits['writes']): Permits => {
  const writes = (field: Field) => isWritable(field) && mayWrite(field);
  return { writes, sees: (field) => sees(field) || writes(field) };
};

export const allPermits = permitsOf(
  () => true,
  () => true,
);

/** A field that the server fills in has nothing to show yet. */
export const submitPermits = (rights: FormRights, values: Values): Permits =>
  permitsOf(
    (field) => !(field.option === 'system' && isStored(field)) && rights.canView(field, values),
    (field) => rights.canGiveAtCreate(field, values),
  );

export const entryPermits = (rights: FormRights, standing: Standing, isReadOnly = false): Permits =>
  permitsOf(
    (field) => rights.canView(field, standing),
    (field) => !isReadOnly && rights.canChange(field, standing),
  );

const everyRole: readonly Role[] = ['submitter', 'assignee', 'assigneeGroup'];

/** A dialog has no entry, so a right on any entry will do. */
export const dialogPermits = (rights: FormRights): Permits =>
  permitsOf(
    (field) => !(field.option === 'system' && isStored(field)) && rights.canSearch(field),
    (field) => rights.canChange(field, everyRole) || rights.canGiveAtCreate(field, new Map()),
  );
