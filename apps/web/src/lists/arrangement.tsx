import { ActionIcon, Button, Divider, Group, Popover, Stack, Text } from '@mantine/core';
import { labelOf } from '@redress/forms';
import type { SortKey } from '@redress/model';
import { IconAdjustmentsHorizontal, IconArrowDown, IconArrowUp, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { FieldPicker } from '../ui/pickers.js';
import { withMoved } from '../ui/reordering.js';
import type { ListState } from './list-state.js';
import { weightColumn } from './weight.js';

const Line = ({ label, children }: { label: string; children: ReactNode }) => (
  <Group gap={2} wrap="nowrap">
    <Text flex={1} truncate>
      {label}
    </Text>
    {children}
  </Group>
);

const Heading = ({ children, onReset }: { children: string; onReset: () => void }) => (
  <Group justify="space-between">
    <Text fw={600}>{children}</Text>
    <Button size="compact-xs" variant="subtle" aria-label={`Reset the ${children.toLowerCase()}`} onClick={onReset}>
      Reset
    </Button>
  </Group>
);

/** Chooses the columns of a list and its order. */
export function Arrangement({ list: { schema, listable, columns, sort, change } }: { list: ListState }) {
  const nameOf = (id: number) => labelOf(id === weightColumn.id ? weightColumn : schema.field(id));
  const move = (from: number, to: number) => to in columns && change({ columns: withMoved(columns, from, to) });
  const turned = (key: SortKey) => sort.map((it) => (it === key ? { ...key, descending: !key.descending } : it));

  const adder = (label: string, taken: readonly number[], add: (id: number) => void) => (
    <FieldPicker
      size="xs"
      mt={4}
      aria-label={label}
      placeholder={label}
      comboboxProps={{ withinPortal: false, floatingStrategy: 'fixed' }}
      schema={schema}
      only={(field) => listable.includes(field) && !taken.includes(field.id)}
      value={undefined}
      onChange={(id) => id !== undefined && add(id)}
    />
  );

  return (
    <Popover position="bottom-end" shadow="md" width={300} trapFocus returnFocus>
      <Popover.Target>
        <Button
          variant="subtle"
          color="gray"
          size="compact-sm"
          fz="xs"
          leftSection={<IconAdjustmentsHorizontal size={16} />}
        >
          Columns and order
        </Button>
      </Popover.Target>
      <Popover.Dropdown p="sm" mah="65dvh" style={{ overflowY: 'auto' }}>
        <Stack gap={4}>
          <Heading onReset={() => change({ columns: [] })}>Columns</Heading>
          {columns.map((id, at) => (
            <Line key={id} label={nameOf(id)}>
              <ActionIcon size="sm" aria-label={`Move ${nameOf(id)} earlier`} onClick={() => move(at, at - 1)}>
                <IconArrowUp size={14} />
              </ActionIcon>
              <ActionIcon size="sm" aria-label={`Move ${nameOf(id)} later`} onClick={() => move(at, at + 1)}>
                <IconArrowDown size={14} />
              </ActionIcon>
              <ActionIcon
                size="sm"
                aria-label={`Remove the column ${nameOf(id)}`}
                disabled={columns.length === 1}
                onClick={() => change({ columns: columns.toSpliced(at, 1) })}
              >
                <IconX size={14} />
              </ActionIcon>
            </Line>
          ))}
          {adder('Add a column', columns, (id) => change({ columns: [...columns, id] }))}

          <Divider my="xs" />
          <Heading onReset={() => change({ sort: [] })}>Order</Heading>
          {sort.map((key, at) => (
            <Line key={key.field} label={nameOf(key.field)}>
              <Button size="compact-xs" variant="default" onClick={() => change({ sort: turned(key) })}>
                {key.descending ? 'Descending' : 'Ascending'}
              </Button>
              <ActionIcon
                size="sm"
                aria-label={`Do not sort by ${nameOf(key.field)}`}
                onClick={() => change({ sort: sort.toSpliced(at, 1) })}
              >
                <IconX size={14} />
              </ActionIcon>
            </Line>
          ))}
          {adder(
            sort.length > 0 ? 'Then sort by' : 'Sort by',
            sort.map(({ field }) => field),
            (field) => change({ sort: [...sort, { field, descending: false }] }),
          )}
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
