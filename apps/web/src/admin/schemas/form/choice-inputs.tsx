import { Button, Text, TextInput } from '@mantine/core';
import { choicesOf, numberIn, ranges, type Choice } from '@redress/model';
import { IconPlus } from '@tabler/icons-react';
import { focusSoon } from '../canvas/arrangement.js';
import { OrderedRows } from '../ordered-rows.js';
import { editsOf, type FieldProps } from './form-designing.js';

/** Entries and workflow hold the numbers, so a choice keeps its number when it is renamed or moved. */
export function ChoiceInputs(props: FieldProps) {
  const { on, field } = props;
  const choices = choicesOf(field);
  const stored = choicesOf(on.design.stored.find(field.id));
  const preset = field.default?.kind === 'value' ? numberIn(field.default.value) : undefined;

  const set = (next: readonly Choice[]) => {
    const losesDefault = preset !== undefined && !next.some(({ value }) => value === preset);
    const changes = {
      type: { kind: 'selection', choices: next },
      ...(losesDefault && { default: undefined }),
    } as const;
    editsOf(props).set(changes, { [`choices ${next.map(({ value }) => value).join()}`]: true });
  };
  const add = () => {
    const value = Math.max(-1, ...[...choices, ...stored].map((choice) => choice.value)) + 1;
    set([...choices, { value, label: `Choice ${choices.length + 1}` }]);
    focusSoon(`[data-choice="${value}"]`);
  };
  const renumber = (choice: Choice, value: number) => {
    const isTaken = [...choices, ...stored].some((other) => other.value === value);
    if (!isTaken && Number.isInteger(value)) set(choices.map((it) => (it === choice ? { ...it, value } : it)));
  };

  return (
    <>
      <OrderedRows items={choices} keyOf={({ value }) => value} nameOf={({ label }) => label} onChange={set}>
        {(choice, replace) => (
          <>
            <TextInput
              size="xs"
              flex={1}
              aria-label={`Label of choice ${choice.value}`}
              data-choice={choice.value}
              error={choice.label.trim() === '' || choices.some((it) => it !== choice && it.label === choice.label)}
              value={choice.label}
              onChange={({ target }) => replace({ ...choice, label: target.value })}
              onKeyDown={({ key }) => {
                const next = choices[choices.indexOf(choice) + 1];
                if (key !== 'Enter') return;
                if (next) focusSoon(`[data-choice="${next.value}"]`);
                else add();
              }}
            />
            <TextInput
              size="xs"
              w={52}
              inputMode="numeric"
              aria-label={`Number of ${choice.label}`}
              disabled={stored.some(({ value }) => value === choice.value)}
              data-commits-on-blur
              defaultValue={choice.value}
              onBlur={({ target }) => {
                const typed = Number(target.value || NaN);
                target.value = String(choice.value);
                if (Math.abs(typed) <= ranges.integer.max) renumber(choice, typed);
              }}
            />
          </>
        )}
      </OrderedRows>
      <Button variant="default" size="xs" leftSection={<IconPlus size={14} />} onClick={add}>
        Add a choice
      </Button>
      <Text size="xs" c="dimmed">
        Entries hold the number, so renaming or moving a choice changes no entry.
      </Text>
    </>
  );
}
