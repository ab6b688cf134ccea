import { Anchor, Button, Checkbox, Group, Stack, Text, Textarea, TextInput, Title } from '@mantine/core';
import { findCell, labelOf, type Cell } from '@redress/forms';
import { coreFields, fieldIds, isCore, nameFaults, type Field, type FieldOption, type Schema } from '@redress/model';
import { useState, type ReactNode } from 'react';
import { focusProperties } from '../canvas/arrangement.js';
import { containerOf, Placement } from '../canvas/placement.js';
import { isFreeId } from '../design/design.js';
import { renumbered } from '../design/renumbering.js';
import { kindOf } from '../field-kinds.js';
import { ChoiceInputs } from './choice-inputs.js';
import { ColumnInputs, PagesInputs, PoolInputs, TableInputs } from './content-inputs.js';
import { DefaultInput } from './default-input.js';
import { deleteField, isDeletable } from './deleting.js';
import { editsOf, type FieldProps } from './form-designing.js';
import { OneOf, PanelPart } from './inputs.js';
import { limitInputs } from './limit-inputs.js';
import { LabelInput, LookInputs } from './look-inputs.js';

const optionLabels: Record<FieldOption, string> = {
  required: 'Required',
  optional: 'Optional',
  displayOnly: 'Display-only, never stored',
  system: 'Set by the system',
};

function optionsFor(schema: Schema, field: Field): FieldOption[] {
  if (field.option === 'system' || (schema.isRegular && field.id === coreFields.status)) return [field.option];
  if (!schema.isRegular && !field.origin) return [field.option];
  return isCore(field) || field.origin ? ['required', 'optional'] : ['required', 'optional', 'displayOnly'];
}

function nameFault(schema: Schema, { id, name }: Field): string | undefined {
  if (schema.fields.some((other) => other.id !== id && other.name === name)) return 'Another field has this name.';
  return nameFaults(name, 'a field')[0]?.text;
}

function IdInput({ on, field }: FieldProps) {
  const [typed, setTyped] = useState(String(field.id));
  const id = Number(typed);
  const isInRange = Number.isInteger(id) && id > fieldIds.lastCore && id <= fieldIds.last;
  const fault = isInRange ? !isFreeId(on.design, id) && 'Another field has this id.' : `From 100 to ${fieldIds.last}.`;
  return (
    <TextInput
      label="Field id"
      data-commits-on-blur
      description="It cannot change once the field is saved."
      inputMode="numeric"
      error={id !== field.id && fault}
      value={typed}
      onChange={({ target }) => setTyped(target.value)}
      onBlur={() => {
        if (fault) {
          setTyped(String(field.id));
          return;
        }
        on.change((design) => renumbered(design, field.id, id));
        on.select(id);
      }}
    />
  );
}

/** What is particular to the field's type, under a title. */
function Particulars({ cell, ...props }: FieldProps & { cell: Cell | undefined }) {
  const { on, field } = props;
  const { type, origin } = field;
  const { shape } = on.schema.definition;
  const part = (title: string, inputs: ReactNode) => inputs && <PanelPart title={title}>{inputs}</PanelPart>;

  if (origin && shape.kind === 'join') {
    return part(
      'Origin',
      <Text c="dimmed">
        It stands for field {origin.fieldId} of {shape[origin.member]}, whose limits apply.
      </Text>,
    );
  }
  if (type.kind === 'selection') return part('Choices', <ChoiceInputs {...props} />);
  if (type.kind !== 'layout') return part('Limits', limitInputs(props));
  if (cell?.kind === 'table') return part('Entries and columns', <TableInputs {...props} cell={cell} type={type} />);
  if (cell?.kind === 'pages') return part('Pages', <PagesInputs on={on} cell={cell} />);
  if (cell?.kind === 'attachments') return part('Attachments', <PoolInputs on={on} cell={cell} />);
  return part('Values', type.column && <ColumnInputs {...props} type={type} />);
}

export function FieldPanel(props: FieldProps) {
  const { on, field } = props;
  const { set } = editsOf(props);
  const { label, icon: Icon } = kindOf(field);
  const found = findCell(on.layout, field.id);
  const container = found ? undefined : on.schema.find(containerOf(on.layout, field.id)?.cell.field ?? 0);
  const holdsValues = field.type.kind !== 'layout';

  return (
    <Stack gap="sm">
      <Group gap={8} wrap="nowrap">
        <Icon size={18} />
        <Title order={2}>{label}</Title>
        <Text size="xs" c="dimmed" ml="auto">
          {field.id}
        </Text>
      </Group>
      {container && (
        <Anchor
          component="button"
          ta="start"
          onClick={() => {
            on.select(container.id);
            focusProperties();
          }}
        >
          Part of {labelOf(container, on.viewId)}
        </Anchor>
      )}
      <Stack gap="xs">
        <TextInput
          label="Name"
          error={nameFault(on.schema, field)}
          value={field.name}
          onChange={({ target }) => set({ name: target.value })}
        />
        <LabelInput {...props} />
        {holdsValues && (
          <OneOf
            label="Option"
            options={optionsFor(on.schema, field).map((option) => [option, optionLabels[option]] as const)}
            value={field.option}
            onChange={(option) => set({ option })}
          />
        )}
      </Stack>
      <Particulars {...props} cell={found?.cell} />
      {holdsValues && (field.option !== 'system' || field.id === coreFields.entryId) && (
        <PanelPart title="In a new entry">
          <DefaultInput {...props} />
          {field.option !== 'system' && (
            <Checkbox
              label="Open create mode"
              description="Anyone who submits may fill it in, even without permission to change it."
              checked={field.createMode === 'open'}
              onChange={({ target }) => set({ createMode: target.checked ? 'open' : 'protected' })}
            />
          )}
        </PanelPart>
      )}
      <PanelPart title="On this view">
        <LookInputs {...props} />
        {found && <Placement on={on} found={found} removal="Take off the view" />}
      </PanelPart>
      <PanelPart title="About">
        <Textarea
          label="Help text"
          autosize
          minRows={2}
          maxRows={10}
          value={field.helpText}
          onChange={({ target }) => set({ helpText: target.value })}
        />
        {!on.design.stored.find(field.id) && !field.origin && <IdInput {...props} />}
        {isDeletable(on.schema, field) && (
          <Button variant="light" color="red" size="xs" onClick={() => void deleteField(on, field)}>
            Delete field
          </Button>
        )}
      </PanelPart>
    </Stack>
  );
}
