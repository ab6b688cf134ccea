import { Group, Stack } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconX } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { withMoved } from '../../ui/reordering.js';
import { ToolButton } from '../../ui/tool-button.js';

interface OrderedRowsProps<Item> {
  readonly items: readonly Item[];
  readonly keyOf: (item: Item, at: number) => string | number;
  /** For the buttons' labels. */
  readonly nameOf: (item: Item) => string;
  readonly onChange: (items: Item[]) => void;
  /** Unset takes the item out of the list. */
  readonly onRemove?: (item: Item) => void;
  readonly children: (item: Item, replace: (item: Item) => void) => ReactNode;
}

/** A row for each item, with buttons that move and remove it. */
export function OrderedRows<Item>({ items, keyOf, nameOf, onChange, onRemove, children }: OrderedRowsProps<Item>) {
  if (items.length === 0) return null;
  return (
    <Stack gap={6}>
      {items.map((item, at) => {
        const moveTo = (to: number) => to >= 0 && to < items.length && (() => onChange(withMoved(items, at, to)));
        const remove = () => (onRemove ? onRemove(item) : onChange(items.toSpliced(at, 1)));
        return (
          <Group key={keyOf(item, at)} gap={6} wrap="nowrap">
            {children(item, (next) => onChange(items.with(at, next)))}
            <Group gap={0} wrap="nowrap">
              <ToolButton small label={`Move ${nameOf(item)} up`} icon={IconArrowUp} onClick={moveTo(at - 1)} />
              <ToolButton small label={`Move ${nameOf(item)} down`} icon={IconArrowDown} onClick={moveTo(at + 1)} />
              <ToolButton small label={`Remove ${nameOf(item)}`} icon={IconX} onClick={remove} />
            </Group>
          </Group>
        );
      })}
    </Stack>
  );
}
