import { ActionIcon, Button, Checkbox, Popover, Stack } from '@mantine/core';
import { choiceLabelsOf, labelOf } from '@redress/forms';
import type { Field } from '@redress/model';
import { IconFilter, IconFilterFilled } from '@tabler/icons-react';
import type { Chosen } from './criteria.js';

interface ChoiceFilterProps {
  readonly field: Field;
  readonly chosen: Chosen;
  readonly onChange: (chosen: Chosen) => void;
}

export const filterChoices = (field: Field) => [
  ...choiceLabelsOf(field),
  ...(field.option === 'required' ? [] : [{ value: null, label: 'Empty' }]),
];

/** Narrows a list to some choices of a selection field. */
export function ChoiceFilter({ field, chosen, onChange }: ChoiceFilterProps) {
  const [choices, isOn] = [filterChoices(field), chosen.length > 0];
  const toggle = (toggled: number | null) =>
    onChange(choices.map(({ value }) => value).filter((value) => chosen.includes(value) !== (value === toggled)));

  return (
    <Popover position="bottom-start" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <ActionIcon size="sm" color={isOn ? 'indigo' : 'gray'} aria-label={`Filter by ${labelOf(field)}`}>
          {isOn ? <IconFilterFilled size={14} /> : <IconFilter size={14} />}
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown p="sm" mah={360} miw={180} style={{ overflowY: 'auto' }}>
        <Stack gap="xs">
          {choices.map(({ value, label }) => (
            <Checkbox
              key={value ?? 'none'}
              radius="sm"
              label={label}
              checked={chosen.includes(value)}
              onChange={() => toggle(value)}
            />
          ))}
          <Button size="compact-sm" variant="default" onClick={() => onChange([])}>
            Show all
          </Button>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
