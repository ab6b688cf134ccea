import { Button, Group, Stack } from '@mantine/core';
import { DatePicker, TimeInput } from '@mantine/dates';
import '@mantine/dates/styles.layer.css';
import { instantOf, isoText, wallClockAt } from '@redress/language';
import { secondsNow, time, type Value } from '@redress/model';
import { locale } from '../server/locale.js';

interface CalendarPickerProps {
  readonly kind: 'time' | 'date';
  readonly value: Value | undefined;
  readonly onChange: (value: Value) => void;
  readonly onDone: () => void;
}

const secondsPerDay = 86_400;
const secondsOf = (iso: string) => Date.parse(iso) / 1000;

function clockOf(value: Value | undefined) {
  if (value?.type === 'date') return { days: value.value, seconds: 0 };
  return value?.type === 'time' ? wallClockAt(value.value, locale()) : undefined;
}

/** Days and hours are those of the user's zone, which need not be the browser's. */
export default function CalendarPicker({ kind, value, onChange, onDone }: CalendarPickerProps) {
  const now = wallClockAt(secondsNow(), locale());
  const clock = clockOf(value);
  const { days, seconds } = clock ?? { days: now.days, seconds: 0 };
  const day = isoText({ type: 'date', value: days });

  function pick(picked: typeof now, isDone = kind === 'date') {
    onChange(kind === 'date' ? { type: 'date', value: picked.days } : time(instantOf(picked, locale())));
    if (isDone) onDone();
  }

  return (
    <Stack gap="xs">
      <DatePicker
        value={clock ? day : null}
        defaultDate={day}
        highlightToday
        ariaLabels={{
          nextMonth: 'Next month',
          previousMonth: 'Previous month',
          nextYear: 'Next year',
          previousYear: 'Previous year',
          nextDecade: 'Next decade',
          previousDecade: 'Previous decade',
        }}
        onChange={(iso) => iso && pick({ days: secondsOf(iso) / secondsPerDay, seconds })}
      />
      <Group gap="xs" justify="flex-end" wrap="nowrap">
        {kind === 'time' && (
          <TimeInput
            aria-label="Time"
            size="xs"
            flex={1}
            value={isoText({ type: 'timeOfDay', value: seconds }).slice(0, 5)}
            onChange={({ target }) => target.value && pick({ days, seconds: secondsOf(`1970-01-01T${target.value}Z`) })}
          />
        )}
        <Button size="xs" variant="default" onClick={() => pick(now, true)}>
          {kind === 'time' ? 'Now' : 'Today'}
        </Button>
        {kind === 'time' && (
          <Button size="xs" onClick={onDone}>
            Done
          </Button>
        )}
      </Group>
    </Stack>
  );
}
