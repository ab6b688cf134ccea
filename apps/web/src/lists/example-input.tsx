import { Autocomplete, TextInput } from '@mantine/core';
import { labelOf } from '@redress/forms';
import { character, choicesOf, type Field } from '@redress/model';
import { useId } from 'react';
import { FocusFrame } from '../entries/form/focus-frame.js';
import type { FormWindow } from '../entries/windows/form-window.js';
import { WithMenu, type MenuHandles } from '../fields/with-menu.js';
import { useStore } from '../ui/store.js';

interface ExampleInputProps {
  readonly window: FormWindow;
  readonly field: Field;
  readonly text: string;
  readonly error: string | undefined;
  readonly onChange: (text: string) => void;
}

const hints: Partial<Record<Field['type']['kind'], string>> = {
  time: 'A day, or >= a day',
  date: 'A day, or >= a day',
  attachment: 'A file name',
};

function Input({ window, field, text, error, onChange }: ExampleInputProps) {
  const id = useId();
  const { type } = field;
  const adjustment = useStore(window.state).adjustments.get(field.id);
  const label = adjustment?.label ?? labelOf(field);
  const readOnly = (adjustment?.access ?? 'readWrite') !== 'readWrite';
  const shared = { id, size: 'xs', label, value: text, placeholder: hints[type.kind], error, readOnly };

  function choose(chosen: string) {
    window.type(field, character(chosen));
    void window.fire('menuChoice', { field: field.id });
  }

  const labels = [...new Set(choicesOf(field).map((choice) => choice.label))];
  if (labels.length > 0) {
    return <Autocomplete {...shared} data={labels} limit={200} onChange={onChange} onOptionSubmit={choose} />;
  }

  const input = (handles?: MenuHandles) => (
    <TextInput {...shared} {...handles} onChange={({ currentTarget }) => onChange(currentTarget.value)} />
  );
  const menu = type.kind === 'character' && !readOnly ? (adjustment?.menu ?? type.menu) : undefined;
  if (!menu) return input();
  return (
    <WithMenu
      {...{ menu, label }}
      schema={window.schema}
      inputId={id}
      opensOnClick={false}
      onMenuOpen={() => window.openMenu(field)}
      onChoose={choose}
    >
      {input}
    </WithMenu>
  );
}

/** One field of a query by example, with its events and as links have changed it. */
export function ExampleInput(props: ExampleInputProps) {
  const { window, field } = props;
  return (
    <FocusFrame window={window} field={field.id} isWanted={useStore(window.state).focus === field.id}>
      <Input {...props} />
    </FocusFrame>
  );
}
