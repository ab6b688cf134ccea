import { Alert, Button, Group, Modal, Stack, Text } from '@mantine/core';
import { columnsOf, layoutKindOf, lookOf } from '@redress/forms';
import { coreFields, isCore, isStored, type Field, type Schema } from '@redress/model';
import { IconAlertTriangle } from '@tabler/icons-react';
import { ask } from '../../../ui/dialogs.js';
import { FieldUses } from '../../insight/field-uses.js';
import { focusCanvas } from '../canvas/arrangement.js';
import { rearranged, viewsOf, withoutOwnFields } from '../design/design.js';
import type { FormDesigning } from './form-designing.js';

export const isDeletable = ({ isRegular, definition: { shape } }: Schema, field: Field): boolean =>
  isRegular ? !isCore(field) : shape.kind !== 'join' || field.id !== coreFields.entryId;

/** A table's columns and a holder's pages, which mean nothing without it. */
const partsOf = (schema: Schema, { id }: Field): Field[] => [
  ...columnsOf(schema, id),
  ...schema.fields.filter(
    (it) => layoutKindOf(it) === 'page' && it.displays.some((display) => lookOf(display).parent === id),
  ),
];

const mayDelete = (stored: Schema, field: Field, parts: readonly Field[]) =>
  ask<boolean>((close) => (
    <Modal opened size="lg" title={`Delete ${field.name}?`} onClose={() => close(false)}>
      <Stack>
        {stored.isRegular && isStored(field) && (
          <Alert color="red" icon={<IconAlertTriangle size={18} />} py="xs">
            When you save, what entries hold in this field is lost for good. To keep it, hide the field instead.
          </Alert>
        )}
        {parts.length > 0 && <Text>These go with it: {parts.map(({ name }) => name).join(', ')}.</Text>}
        <FieldUses schema={stored} field={field} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" data-autofocus onClick={() => close(false)}>
            Cancel
          </Button>
          <Button color="red" onClick={() => close(true)}>
            Delete field
          </Button>
        </Group>
      </Stack>
    </Modal>
  ));

/** Asks first, unless the field was never saved. */
export async function deleteField({ design, schema, change }: FormDesigning, field: Field): Promise<void> {
  const parts = partsOf(schema, field);
  const stored = design.stored.find(field.id);
  if (stored && !(await mayDelete(design.stored, stored, parts))) return;
  const ids = [field, ...parts].map(({ id }) => id);
  const holdsOthers = ['page', 'pageHolder', 'attachmentPool'].includes(layoutKindOf(field) ?? '');
  change((before) => {
    // What it held would otherwise land on the form itself, on top of other fields.
    const views = holdsOthers
      ? viewsOf(before).filter((view) => field.displays.some((it) => it.viewId === view.id))
      : [];
    const redrawn = views.reduce((next, view) => rearranged(next, view.id, (layout) => ({ ...layout })), before);
    return withoutOwnFields(redrawn, ids);
  });
  focusCanvas();
}
