import { Button, Group, SegmentedControl, Stack } from '@mantine/core';
import type { Field } from '@redress/model';
import { IconPencil } from '@tabler/icons-react';
import { useState } from 'react';
import { FieldCell } from '../form/field-cell.js';
import { usePresentation } from '../form/presentation.js';
import type { Diaries } from './diaries.js';

/** Where the conversation goes on. Adding a note saves the entry, with all else that has changed. */
export function Composer({ diaries: { composed, placed } }: { diaries: Diaries }) {
  const form = usePresentation();
  const { window, state } = form;
  const [chosen, choose] = useState<number>();
  if (state.focus !== chosen && composed.some(({ id }) => id === state.focus)) choose(state.focus);
  const diary = composed.find(({ id }) => id === chosen) ?? composed[0];
  const hasNote = ({ id }: Field) => state.edits.has(id);
  const notes = composed.filter(hasNote).length;

  return (
    <Stack gap="xs" className="no-print">
      {diary && composed.length > 1 && (
        <SegmentedControl
          aria-label="Diary"
          size="xs"
          orientation={composed.length > 3 ? 'vertical' : 'horizontal'}
          data={composed.map((it) => ({ value: `${it.id}`, label: `${form.labelOf(it)}${hasNote(it) ? ' •' : ''}` }))}
          value={`${diary.id}`}
          onChange={(id) => choose(Number(id))}
        />
      )}
      {diary && <FieldCell key={diary.id} field={diary} label={composed.length > 1 ? null : undefined} />}
      <Group gap="xs">
        {diary && (
          <Button
            size="xs"
            disabled={notes === 0}
            loading={state.committing && notes > 0}
            onClick={() => void window.press()}
          >
            {notes > 1 ? `Add ${notes} notes` : 'Add note'}
          </Button>
        )}
        {placed.map((field) => (
          <Button
            key={field.id}
            size="xs"
            variant="default"
            leftSection={<IconPencil size={14} />}
            onClick={() => window.focusOn(field.id)}
          >
            Write in {form.labelOf(field)}
          </Button>
        ))}
      </Group>
    </Stack>
  );
}
