import { Button, Checkbox, Group, Stack, Switch, Text, TextInput, Title } from '@mantine/core';
import {
  coreFields,
  isPassword,
  isStored,
  limits,
  type Field,
  type Index,
  type SchemaDefinition,
} from '@redress/model';
import { IconPlus, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { FieldPicker, FieldsPicker } from '../../ui/pickers.js';
import { withDefinition } from './design/design.js';
import type { Designing } from './design/use-design.js';
import { OneOf, OptionalNumber } from './form/inputs.js';
import { OrderedRows } from './ordered-rows.js';
import { ToolButton } from '../../ui/tool-button.js';

const isPlain = (field: Field) =>
  isStored(field) &&
  !isPassword(field) &&
  field.id !== coreFields.statusHistory &&
  !['diary', 'attachment'].includes(field.type.kind);

const isIndexable = (field: Field) =>
  isPlain(field) && (field.type.kind !== 'character' || (field.type.maxLength ?? Infinity) <= limits.indexedTextLength);

const Part = ({ title, text, children }: { title: string; text: string; children: ReactNode }) => (
  <Stack component="section" aria-label={title} gap="xs">
    <div>
      <Title order={2}>{title}</Title>
      <Text c="dimmed">{text}</Text>
    </div>
    {children}
  </Stack>
);

export function ListsTab({ schema, change }: Designing) {
  const { listFields, sort, indexes, history } = schema.definition;
  const set = (changes: Partial<SchemaDefinition>, topic?: string) =>
    change((it) => withDefinition(it, changes), topic);
  const nameOf = ({ field }: { field: number }) => schema.find(field)?.name ?? String(field);
  const adder = (label: string, taken: readonly { field: number }[], add: (field: number) => void) => (
    <FieldPicker
      aria-label={label}
      placeholder={label}
      leftSection={<IconPlus size={16} />}
      maw={280}
      schema={schema}
      only={(field) => isPlain(field) && !taken.some((part) => part.field === field.id)}
      value={undefined}
      onChange={(field) => field !== undefined && add(field)}
    />
  );
  const setIndex = (at: number, changes: Partial<Index>) =>
    set({ indexes: indexes.map((index, each) => (each === at ? { ...index, ...changes } : index)) });
  const width = listFields.reduce((sum, part) => sum + part.width + part.separator.length, 0);
  const room = limits.listDescriptionWidth - width;

  return (
    <Stack gap="xl" maw={680} pt="xs">
      <Part
        title="List fields"
        text="The columns that a list starts with, and the line that describes an entry: each field's width, and what follows it."
      >
        <OrderedRows
          items={listFields}
          keyOf={({ field }) => field}
          nameOf={nameOf}
          onChange={(next) => set({ listFields: next }, `list ${next.map(nameOf).join()}`)}
        >
          {(part, replace) => (
            <>
              <Text flex={1} truncate>
                {nameOf(part)}
              </Text>
              <OptionalNumber
                aria-label={`Width of ${nameOf(part)}`}
                w={64}
                error={room < 0}
                value={part.width || undefined}
                placeholder="0"
                onChange={(it = 0) => replace({ ...part, width: it })}
              />
              <TextInput
                aria-label={`Separator after ${nameOf(part)}`}
                w={64}
                value={part.separator}
                onChange={({ target }) => replace({ ...part, separator: target.value })}
              />
            </>
          )}
        </OrderedRows>
        {listFields.length > 0 && (
          <Text size="xs" c={room < 0 ? 'var(--mantine-color-error)' : 'dimmed'}>
            {width} of {limits.listDescriptionWidth} characters
          </Text>
        )}
        {adder('Add a list field', listFields, (field) =>
          set({ listFields: [...listFields, { field, width: Math.max(1, Math.min(20, room - 1)), separator: ' ' }] }),
        )}
      </Part>

      <Part
        title="Sort order"
        text="For a list that asks for none. Without it, entries come in the order of their ids."
      >
        <OrderedRows items={sort} keyOf={({ field }) => field} nameOf={nameOf} onChange={(next) => set({ sort: next })}>
          {(key, replace) => (
            <>
              <Text flex={1} truncate>
                {nameOf(key)}
              </Text>
              <OneOf
                aria-label={`Direction of ${nameOf(key)}`}
                w={134}
                options={[
                  ['up', 'Ascending'],
                  ['down', 'Descending'],
                ]}
                value={key.descending ? 'down' : 'up'}
                onChange={(direction) => replace({ ...key, descending: direction === 'down' })}
              />
            </>
          )}
        </OrderedRows>
        {adder('Add a field to sort by', sort, (field) => set({ sort: [...sort, { field, descending: false }] }))}
      </Part>

      {schema.isRegular && (
        <Part
          title="Indexes"
          text={`They speed up searches by their first field. A unique one also refuses a second entry with the same values. Text needs a length of ${limits.indexedTextLength} or less.`}
        >
          {indexes.map(({ fields, unique }, at) => (
            <Group key={at} gap="xs" wrap="nowrap">
              <FieldsPicker
                aria-label={`Fields of index ${at + 1}`}
                placeholder={fields.length === 0 ? 'Choose fields' : undefined}
                flex={1}
                maxValues={limits.indexFields}
                schema={schema}
                only={(field) => isIndexable(field) || fields.includes(field.id)}
                value={fields}
                onChange={(ids) => setIndex(at, { fields: ids })}
              />
              <Checkbox
                label="Unique"
                checked={unique}
                onChange={({ target }) => setIndex(at, { unique: target.checked })}
              />
              <ToolButton
                small
                label={`Remove index ${at + 1}`}
                icon={IconX}
                onClick={() => set({ indexes: indexes.toSpliced(at, 1) })}
              />
            </Group>
          ))}
          <Group>
            <Button
              variant="default"
              leftSection={<IconPlus size={16} />}
              onClick={() => set({ indexes: [...indexes, { fields: [], unique: false }] })}
            >
              Add an index
            </Button>
          </Group>
        </Part>
      )}

      {schema.isRegular && (
        <Part title="History of entries" text="Who changed which field, when, and from what.">
          <Switch
            label="Record changes to fields"
            checked={history}
            onChange={({ target }) => set({ history: target.checked })}
          />
        </Part>
      )}
    </Stack>
  );
}
