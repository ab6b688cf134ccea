import { Button, Group, Input, NativeSelect, Slider, Stack, Text, TextInput, Title } from '@mantine/core';
import {
  endOf,
  fieldsIn,
  findCell,
  gridColumns,
  holderOf,
  labelOf,
  onForm,
  sectionsOn,
  surfacesOf,
  withCellAt,
  withCellMoved,
  withoutFields,
  withoutSection,
  withSections,
  withSpan,
  type FoundCell,
  type Layout,
  type SectionPlace,
} from '@redress/forms';
import { IconArrowDown, IconArrowLeft, IconArrowRight, IconArrowUp } from '@tabler/icons-react';
import { withMoved } from '../../../ui/reordering.js';
import { ToolButton } from '../../../ui/tool-button.js';
import { focusCanvas, type Arrangement, type Selection } from './arrangement.js';

/** A selection counts only while the layout has it, which an undo can end. */
export function heldSelection(layout: Layout, selection: Selection): Selection {
  if (typeof selection === 'number') return fieldsIn(layout).includes(selection) ? selection : undefined;
  return selection && sectionsOn(layout, selection.page)[selection.section] ? selection : undefined;
}

/** What a column or an attachment stands in. */
export const containerOf = (layout: Layout, id: number): FoundCell | undefined =>
  holderOf(layout, id) ??
  findCell(
    layout,
    (cell) =>
      fieldsIn({ sections: [{ rows: [[cell]] }], toolbar: [] }).includes(id) &&
      cell.kind !== 'pages' &&
      cell.field !== id,
  );

const arrows = [
  ['left', IconArrowLeft],
  ['up', IconArrowUp],
  ['down', IconArrowDown],
  ['right', IconArrowRight],
] as const;

function destinations({ layout, schema, viewId }: Arrangement, moving: number) {
  return surfacesOf(layout).flatMap(({ field: page, sections }) => {
    if (holderOf(layout, page)?.cell.field === moving) return [];
    const field = schema.find(page);
    return (sections.length > 0 ? sections : [{ title: '' }]).map(({ title }, section) => {
      const own = title || (field && sections.length < 2 ? '' : `Section ${section + 1}`);
      const label = [field && labelOf(field, viewId), own].filter(Boolean).join(': ');
      return { value: `${page} ${section}`, label, place: endOf(layout, page, section) };
    });
  });
}

/** All that dragging does, as buttons. */
export function Placement({ on, found, removal }: { on: Arrangement; found: FoundCell; removal?: string }) {
  const { rearrange } = on;
  const { cell, page, section } = found;
  const places = destinations(on, cell.field);
  return (
    <Stack gap="xs">
      <Input.Wrapper label={`Width: ${cell.span} of ${gridColumns} columns`} labelElement="div">
        <Slider
          size="sm"
          mt={4}
          thumbLabel="Width"
          label={null}
          min={1}
          max={gridColumns}
          value={cell.span}
          onChange={(span) => rearrange((layout) => withSpan(layout, cell.field, span), `span ${cell.field}`)}
        />
      </Input.Wrapper>
      {places.length > 1 && (
        <NativeSelect
          label="Section or page"
          data={places.map(({ value, label }) => ({ value, label }))}
          value={`${page} ${section}`}
          onChange={({ target }) => {
            const place = places.find(({ value }) => value === target.value)?.place;
            if (place) rearrange((layout) => withCellAt(layout, cell, place));
          }}
        />
      )}
      <Group gap={0}>
        {arrows.map(([direction, icon]) => (
          <ToolButton
            key={direction}
            label={`Move ${direction}`}
            icon={icon}
            onClick={() => rearrange((layout) => withCellMoved(layout, cell.field, direction))}
          />
        ))}
        {removal && (
          <Button
            variant="default"
            size="xs"
            ml="auto"
            onClick={() => {
              rearrange((layout) => withoutFields(layout, [cell.field]));
              focusCanvas();
            }}
          >
            {removal}
          </Button>
        )}
      </Group>
    </Stack>
  );
}

export function SectionPanel({ on, place }: { on: Arrangement; place: SectionPlace }) {
  const { page, section } = place;
  const sections = sectionsOn(on.layout, page);
  const retitle = (title: string) =>
    on.rearrange(
      (layout) => withSections(layout, page, (all) => all.map((it, at) => (at === section ? { ...it, title } : it))),
      `title ${page} ${section}`,
    );
  const moveTo = (to: number) =>
    sections[to] &&
    (() => {
      on.rearrange((layout) => withSections(layout, page, (all) => withMoved(all, section, to)));
      on.select({ page, section: to });
    });
  const remove = () => {
    on.rearrange((layout) => withoutSection(layout, place));
    on.select(page === onForm ? undefined : page);
    focusCanvas();
  };
  return (
    <Stack gap="sm">
      <Title order={2}>Section</Title>
      <TextInput
        label="Title"
        value={sections[section]?.title ?? ''}
        onChange={({ target }) => retitle(target.value)}
      />
      <Group gap={0}>
        <ToolButton label="Move up" icon={IconArrowUp} onClick={moveTo(section - 1)} />
        <ToolButton label="Move down" icon={IconArrowDown} onClick={moveTo(section + 1)} />
        <Button variant="default" size="xs" ml="auto" onClick={remove}>
          Remove section
        </Button>
      </Group>
      <Text size="xs" c="dimmed">
        The fields of a section that is removed join the one beside it. An empty section is not saved.
      </Text>
    </Stack>
  );
}
