import { Kbd, Stack, Table, Text, TextInput, Title, UnstyledButton } from '@mantine/core';
import { fieldsIn, withCellAt, withSectionAt, type Place } from '@redress/forms';
import type { Field } from '@redress/model';
import { IconSection, type Icon } from '@tabler/icons-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { kindOf } from '../field-kinds.js';
import { filledCell, focusCanvas, focusProperties, placeAfter, type Arrangement } from './arrangement.js';
import { Canvas } from './canvas.js';
import { Dragging, useCargo } from './dragging.js';
import classes from './workbench.module.css';

interface PaletteItemProps {
  readonly id: string;
  readonly label: string;
  readonly icon: Icon;
  /** Without a place if it was clicked. */
  readonly onAdd: (place?: Place) => void;
}

export function PaletteItem({ id, label, icon: Icon, onAdd }: PaletteItemProps) {
  const cargo = useCargo(id, label, onAdd);
  return (
    <UnstyledButton {...cargo} className={classes.item} aria-label={`Add ${label}`} onClick={() => onAdd()}>
      <Icon size={16} />
      <span>{label}</span>
    </UnstyledButton>
  );
}

export const PaletteGroup = ({ title, children }: { title: string; children: ReactNode }) => (
  <div role="group" aria-label={title}>
    <h2 className={classes.title}>{title}</h2>
    <div className={classes.items}>{children}</div>
  </div>
);

export function SectionItem({ on }: { on: Arrangement }) {
  const add = (place = placeAfter(on)) => {
    const [layout, section] = withSectionAt(on.layout, place, 'Section');
    on.rearrange(() => layout);
    on.select(section);
    focusProperties();
  };
  return <PaletteItem id="section" label="Section" icon={IconSection} onAdd={add} />;
}

const mostOffered = 40;

interface OfferedProps<Item> {
  readonly title: string;
  readonly items: readonly Item[];
  readonly children: (item: Item) => ReactNode;
}

/** A group of the palette that can be long, and then has a search box. */
export function Offered<Item extends { name: string }>({ title, items, children }: OfferedProps<Item>) {
  const [find, setFind] = useState('');
  const found = items.filter(({ name }) => name.toLowerCase().includes(find.toLowerCase()));
  if (items.length === 0) return null;
  return (
    <PaletteGroup title={title}>
      {(items.length > 8 || find !== '') && (
        <TextInput
          size="xs"
          mb={4}
          type="search"
          aria-label={`Search: ${title}`}
          placeholder="Search"
          value={find}
          onChange={({ target }) => setFind(target.value)}
        />
      )}
      {found.slice(0, mostOffered).map(children)}
      {found.length > mostOffered && (
        <Text size="xs" c="dimmed" px={8}>
          Search for {found.length - mostOffered} more.
        </Text>
      )}
    </PaletteGroup>
  );
}

/** Those of `fields` that the layout lacks. */
export function UnplacedFields({ on, title, fields }: { on: Arrangement; title: string; fields: readonly Field[] }) {
  const placed = fieldsIn(on.layout);
  const add = (field: Field, place?: Place) => {
    const cell = filledCell(on.schema, field, placed);
    on.rearrange((layout) => withCellAt(layout, cell, place ?? placeAfter(on, cell)));
    on.select(field.id);
    focusCanvas();
  };
  return (
    <Offered title={title} items={fields.filter(({ id }) => !placed.includes(id))}>
      {(field) => (
        <PaletteItem
          key={field.id}
          id={`field ${field.id}`}
          label={field.name}
          icon={kindOf(field).icon}
          onAdd={(place) => add(field, place)}
        />
      )}
    </Offered>
  );
}

const keys = [
  ['Arrows', 'Select'],
  ['Alt + arrows', 'Move'],
  ['Shift + ← →', 'Resize'],
  ['Enter', 'To the properties'],
  ['Esc', 'Back to the form'],
  ['Delete', 'Take off the view'],
] as const;

export const NothingSelected = ({ children }: { children?: ReactNode }) => (
  <Stack gap="sm">
    <Title order={2}>Nothing is selected</Title>
    <Text c="dimmed">Drag from the palette onto the form, or click there. Select a part of the form to change it.</Text>
    {children}
    <Table withRowBorders={false} horizontalSpacing={0} verticalSpacing={3} aria-label="Keys">
      <Table.Tbody>
        {keys.map(([key, effect]) => (
          <Table.Tr key={key}>
            <Table.Td>
              <Kbd>{key}</Kbd>
            </Table.Td>
            <Table.Td>{effect}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  </Stack>
);

/** In an open list of options, Escape closes the list. */
function backToCanvas({ key, target }: KeyboardEvent) {
  if (key === 'Escape' && target instanceof Element && !target.matches('[aria-expanded=true], [data-expanded]'))
    focusCanvas();
}

export const Workbench = ({ on, palette, children }: { on: Arrangement; palette: ReactNode; children: ReactNode }) => (
  <Dragging>
    <div className={classes.bench}>
      <section aria-label="Palette" className={classes.palette}>
        {palette}
      </section>
      <Canvas on={on} />
      <section aria-label="Properties" data-properties className={classes.properties} onKeyDown={backToCanvas}>
        {children}
      </section>
    </div>
  </Dragging>
);
