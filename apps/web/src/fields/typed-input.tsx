import { ActionIcon, Popover, TextInput } from '@mantine/core';
import { homeCurrency, sameValue } from '@redress/language';
import type { Field, Value } from '@redress/model';
import { IconCalendar } from '@tabler/icons-react';
import { lazy, Suspense, useState, type KeyboardEvent } from 'react';
import { Loading } from '../ui/states.js';
import type { KindProps } from './input-props.js';
import { readTyped, typedText } from './typed-text.js';

const CalendarPicker = lazy(() => import('./calendar-picker.js'));

function hintFor(field: Field): string | undefined {
  const { type } = field;
  if (type.kind === 'timeOfDay') return 'hh:mm';
  if (type.kind !== 'currency') return undefined;
  const codes = type.allowed?.map(({ code }) => code) ?? [];
  return `0.00 ${codes.length > 0 ? codes.join(', ') : (homeCurrency(field) ?? 'EUR')}`;
}

/** Numbers, amounts, dates and times are typed as text, and read by the server's own rules. */
export function TypedInput({ schema, field, value, onChange, label, framing, placeholder }: KindProps) {
  const [typing, setTyping] = useState<{ readonly text: string; readonly value: Value }>();
  const [picking, setPicking] = useState(false);
  const { kind } = field.type;
  const hasCalendar = kind === 'time' || kind === 'date';

  function type(text: string) {
    const read = readTyped(text, schema, field);
    setTyping({ text, value: read });
    onChange(read);
  }

  function stopPicking() {
    setPicking(false);
    document.getElementById(framing.id)?.focus();
  }

  const calendar = hasCalendar && (
    <Popover opened={picking} onChange={setPicking} position="bottom-end" shadow="md" trapFocus>
      <Popover.Target>
        <ActionIcon aria-label={`Calendar for ${label}`} tabIndex={-1} size="sm" onClick={() => setPicking(!picking)}>
          <IconCalendar size={16} />
        </ActionIcon>
      </Popover.Target>
      <Popover.Dropdown p="xs" onKeyDownCapture={({ key }) => key === 'Escape' && stopPicking()}>
        <Suspense fallback={<Loading />}>
          <CalendarPicker kind={kind} value={value} onChange={onChange} onDone={stopPicking} />
        </Suspense>
      </Popover.Dropdown>
    </Popover>
  );

  return (
    <TextInput
      {...framing}
      autoComplete="off"
      placeholder={placeholder ?? hintFor(field)}
      value={typing && sameValue(typing.value, value) ? typing.text : typedText(value)}
      onChange={({ target }) => type(target.value)}
      onBlur={() => setTyping(undefined)}
      onKeyDown={({ key }: KeyboardEvent) => key === 'ArrowDown' && setPicking(hasCalendar)}
      rightSection={calendar}
    />
  );
}
