import { ActionIcon, Group, Stack, Text, TextInput } from '@mantine/core';
import { limits, type MenuItem } from '@redress/model';
import { IconChevronDown, IconChevronRight, IconIndentDecrease, IconIndentIncrease } from '@tabler/icons-react';
import { useState } from 'react';
import { counted } from '../../../ui/wording.js';
import { AddButton, Row, RowList, type RowParts } from '../inputs/row-list.js';
import classes from './menus.module.css';

interface ItemTreeProps {
  readonly items: readonly MenuItem[];
  readonly onChange: (items: MenuItem[]) => void;
  readonly depth?: number;
  /** Moves an item of a submenu to the level above. */
  readonly onLift?: (at: number) => void;
}

/** More than this many items start folded away. */
const mostUnfolded = 12;

function ItemRow({ row, tree }: { row: RowParts<MenuItem>; tree: ItemTreeProps }) {
  const { item, at, name, change } = row;
  const { items, onChange, depth = 1, onLift } = tree;
  const [open, setOpen] = useState(
    item.label === '' || (item.kind === 'submenu' && items.length + item.items.length <= mostUnfolded),
  );
  const above = items[at - 1];

  const controls = (
    <Group gap={0} wrap="nowrap" className={classes.controls}>
      {onLift && (
        <ActionIcon
          aria-label={`Move ${name} out of its submenu`}
          title="Move out of the submenu"
          onClick={() => onLift(at)}
        >
          <IconIndentDecrease size={16} />
        </ActionIcon>
      )}
      {above?.kind === 'submenu' && (
        <ActionIcon
          aria-label={`Move ${name} into the submenu above`}
          title="Move into the submenu above"
          onClick={() => onChange(items.toSpliced(at - 1, 2, { ...above, items: [...above.items, item] }))}
        >
          <IconIndentIncrease size={16} />
        </ActionIcon>
      )}
      {row.controls}
    </Group>
  );
  // The value follows the label for as long as they are the same.
  const relabel = (label: string) =>
    change(item.kind === 'value' && item.value === item.label ? { ...item, label, value: label } : { ...item, label });
  const label = (
    <TextInput
      aria-label={`Label of ${name}`}
      placeholder={item.kind === 'value' ? 'Label' : 'Label of the submenu'}
      flex="1 1 120px"
      value={item.label}
      onChange={({ target }) => relabel(target.value)}
      leftSectionPointerEvents="all"
      leftSection={
        item.kind === 'submenu' && (
          <ActionIcon aria-label={`Items of ${name}`} aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? <IconChevronDown size={16} /> : <IconChevronRight size={16} />}
          </ActionIcon>
        )
      }
    />
  );

  if (item.kind === 'value') {
    return (
      <Row controls={controls}>
        {label}
        <TextInput
          aria-label={`Value of ${name}`}
          placeholder="Value"
          flex="1 1 120px"
          value={item.value}
          onChange={({ target }) => change({ ...item, value: target.value })}
        />
      </Row>
    );
  }
  const lift = (from: number) =>
    onChange(
      items.toSpliced(at, 1, { ...item, items: item.items.toSpliced(from, 1) }, ...item.items.slice(from, from + 1)),
    );
  return (
    <Stack gap="xs">
      <Row controls={controls}>
        {label}
        <Text c="dimmed" size="xs" flex="1 1 120px" style={{ alignSelf: 'center' }}>
          {counted(item.items.length, 'item')}
        </Text>
      </Row>
      {open && (
        <div role="group" aria-label={`Submenu ${item.label}`} className={classes.level}>
          <ItemTree
            items={item.items}
            depth={depth + 1}
            onChange={(next) => change({ ...item, items: next })}
            onLift={lift}
          />
        </div>
      )}
    </Stack>
  );
}

export function ItemTree(tree: ItemTreeProps) {
  const { items, onChange, depth = 1 } = tree;
  const adder = (add: (item: MenuItem) => void) => (
    <>
      <AddButton onClick={() => add({ kind: 'value', label: '', value: '' })}>Add an item</AddButton>
      {depth < limits.menuDepth && (
        <AddButton onClick={() => add({ kind: 'submenu', label: '', items: [] })}>Add a submenu</AddButton>
      )}
    </>
  );
  return (
    <RowList items={items} onChange={onChange} noun="item" ordered adder={adder}>
      {(row) => <ItemRow row={row} tree={tree} />}
    </RowList>
  );
}
