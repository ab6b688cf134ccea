import { Checkbox, Group, Pill, Select, Text, Textarea, TextInput } from '@mantine/core';
import { useCall } from '../../../server/queries.js';
import { FieldPicker } from '../../../ui/pickers.js';
import { Inputs } from '../editing/clause.js';
import { idIn } from '../inputs/assignment-list.js';
import { PairList } from '../inputs/pair-list.js';
import { Choice, DefinitionPicker } from '../inputs/plain-inputs.js';
import type { ActionProps } from './action-kinds.js';

/** Remedy's display property that refreshes a table. */
const refresh = { id: 225, dataType: 6, value: 1 };

export function ChangeFieldEditor({ action, onChange, place: { schema } }: ActionProps<'changeField'>) {
  const type = schema.find(action.field)?.type;
  const refreshes = action.properties.some(({ id, value }) => id === refresh.id && value);
  const others = action.properties.filter(({ id }) => id !== refresh.id);
  return (
    <>
      <Inputs>
        <FieldPicker
          label="Field"
          schema={schema}
          only={() => true}
          value={idIn(action.field)}
          onChange={(field = 0) => onChange({ ...action, field })}
        />
        <Choice
          label="Visibility"
          options={[
            [undefined, 'As it is'],
            [false, 'Show'],
            [true, 'Hide'],
          ]}
          value={action.hidden}
          onChange={(hidden) => onChange({ ...action, hidden })}
        />
        <Choice
          label="Access"
          options={[
            [undefined, 'As it is'],
            ['readWrite', 'Can be changed'],
            ['readOnly', 'Read-only'],
            ['disabled', 'Disabled'],
          ]}
          value={action.access}
          onChange={(access) => onChange({ ...action, access })}
        />
        <TextInput
          label="Label"
          placeholder="As it is"
          value={action.label ?? ''}
          onChange={({ target }) => onChange({ ...action, label: target.value || undefined })}
        />
        {(type?.kind === 'character' || action.menu) && (
          <DefinitionPicker
            kind="menu"
            label="Menu"
            placeholder="As it is"
            clearable
            value={action.menu}
            onChange={(menu) => onChange({ ...action, menu: menu ?? undefined })}
          />
        )}
      </Inputs>
      <Group>
        <Checkbox
          label="Move the focus to it"
          checked={action.focus}
          onChange={({ target }) => onChange({ ...action, focus: target.checked })}
        />
        {((type?.kind === 'layout' && type.layout === 'table') || refreshes) && (
          <Checkbox
            label="Refresh the table"
            checked={refreshes}
            onChange={({ target }) =>
              onChange({ ...action, properties: target.checked ? [...others, refresh] : others })
            }
          />
        )}
      </Group>
      {others.length > 0 && (
        <Group gap={6}>
          <Text size="xs" c="dimmed">
            It also sets these of Remedy&apos;s display properties:
          </Text>
          {others.map(({ id, value }, at) => (
            <Pill
              key={at}
              withRemoveButton
              removeButtonProps={{ 'aria-label': `Remove property ${id}`, 'aria-hidden': false, tabIndex: 0 }}
              onRemove={() => onChange({ ...action, properties: action.properties.filter((it) => it.id !== id) })}
            >
              {id} = {JSON.stringify(value)}
            </Pill>
          ))}
        </Group>
      )}
    </>
  );
}

export function MacroEditor({ action, onChange, place }: ActionProps<'macro'>) {
  const saved = useCall('listSavedItems', { kind: 'macro' }).data?.items ?? [];
  return (
    <>
      <Inputs>
        <TextInput
          label="Macro name"
          value={action.name}
          onChange={({ target }) => onChange({ ...action, name: target.value })}
        />
        <Select
          label="Copy a saved macro"
          placeholder="Choose one"
          searchable
          nothingFoundMessage="There is no such macro"
          data={saved.map(({ name, owner }, at) => ({ value: String(at), label: `${name} (${owner})` }))}
          value={null}
          onChange={(at) => {
            const chosen = at === null ? undefined : saved[Number(at)];
            if (chosen) onChange({ ...action, name: chosen.name, text: chosen.content });
          }}
        />
      </Inputs>
      <Textarea
        label="Steps"
        description="The link holds its own copy, so that it runs the same for everybody."
        autosize
        minRows={3}
        maxRows={14}
        styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
        value={action.text}
        onChange={({ target }) => onChange({ ...action, text: target.value })}
      />
      <PairList
        label="Parameters"
        noun="parameter"
        schema={place.schema}
        value={action.parameters}
        onChange={(parameters) => onChange({ ...action, parameters })}
      />
    </>
  );
}
