import { ActionIcon, Button, Group, Stack } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconPlus, IconX } from '@tabler/icons-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { InPortions } from '../../../ui/in-portions.js';
import { withMoved } from '../../../ui/reordering.js';
import classes from './row-list.module.css';

export interface RowParts<Item> {
  readonly item: Item;
  readonly at: number;
  /** Such as `action 2`. */
  readonly name: string;
  readonly change: (item: Item) => void;
  /** The buttons that move and remove the row. */
  readonly controls: ReactNode;
}

interface RowListProps<Item> {
  readonly items: readonly Item[];
  readonly onChange: (items: Item[]) => void;
  readonly noun: string;
  /** Whether rows can be moved. */
  readonly ordered?: boolean;
  /** The buttons beneath the rows. */
  readonly adder: (add: (item: Item) => void) => ReactNode;
  readonly children: (row: RowParts<Item>) => ReactNode;
}

let lastKey = 0;
const portion = 200;

/** A list whose rows are edited in place. Each keeps its state and the focus as it moves. */
export function RowList<Item>({ items, onChange, noun, ordered, adder, children }: RowListProps<Item>) {
  const [keys, setKeys] = useState(() => items.map(() => ++lastKey));
  if (keys.length !== items.length) setKeys(items.map((_, at) => keys[at] ?? ++lastKey));
  const [added, setAdded] = useState<number>();
  const list = useRef<HTMLDivElement>(null);
  const foot = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const row = list.current?.querySelector(`[data-row="${added ?? ''}"]`);
    const input = row?.querySelector<HTMLElement>('input:not([type=hidden]), textarea, [contenteditable]');
    (input ?? row?.querySelector('button'))?.focus();
  }, [added]);

  function add(item: Item) {
    setKeys([...keys, ++lastKey]);
    setAdded(lastKey);
    onChange([...items, item]);
  }
  function remove(at: number) {
    setKeys(keys.toSpliced(at, 1));
    onChange(items.toSpliced(at, 1));
    foot.current?.querySelector('button')?.focus({ preventScroll: true });
  }
  function mover(at: number, to: number, label: string, icon: ReactNode) {
    const isAtEnd = to < 0 || to >= items.length;
    const move = () => {
      if (isAtEnd) return;
      setKeys(withMoved(keys, at, to));
      onChange(withMoved(items, at, to));
    };
    // A disabled button would drop the focus of whoever has just moved the row to the end.
    return (
      <ActionIcon aria-label={label} title={label} aria-disabled={isAtEnd} className={classes.mover} onClick={move}>
        {icon}
      </ActionIcon>
    );
  }

  const rowOf = (item: Item, at: number) => {
    const name = `${noun} ${at + 1}`;
    const controls = (
      <Group gap={0} wrap="nowrap" className={classes.controls}>
        {ordered && mover(at, at - 1, `Move ${name} up`, <IconArrowUp size={16} />)}
        {ordered && mover(at, at + 1, `Move ${name} down`, <IconArrowDown size={16} />)}
        <ActionIcon aria-label={`Remove ${name}`} title={`Remove ${name}`} onClick={() => remove(at)}>
          <IconX size={16} />
        </ActionIcon>
      </Group>
    );
    return (
      <div key={keys[at] ?? -at} data-row={keys[at]}>
        {children({ item, at, name, controls, change: (next) => onChange(items.with(at, next)) })}
      </div>
    );
  };

  // A row that was just added shows even if the end of a long list does not.
  const isAddedUnseen = (shown: number) => shown < items.length && keys.at(-1) === added;
  return (
    <Stack gap="xs" ref={list}>
      <InPortions items={items} size={portion}>
        {(shown) => [
          ...shown.map(rowOf),
          ...(isAddedUnseen(shown.length) ? items.slice(-1).map((item) => rowOf(item, items.length - 1)) : []),
        ]}
      </InPortions>
      <Group gap="xs" ref={foot}>
        {adder(add)}
      </Group>
    </Stack>
  );
}

/** Inputs in a line that wraps, with the row's buttons at its end. */
export const Row = ({ controls, children }: { controls: ReactNode; children: ReactNode }) => (
  <div className={classes.row}>
    <div className={classes.cells}>{children}</div>
    {controls}
  </div>
);

export const AddButton = ({ onClick, children }: { onClick: () => void; children: ReactNode }) => (
  <Button variant="subtle" size="compact-sm" fw={500} leftSection={<IconPlus size={14} />} onClick={onClick}>
    {children}
  </Button>
);
