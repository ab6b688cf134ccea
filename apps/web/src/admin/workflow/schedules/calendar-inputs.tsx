import { Box, Checkbox, Group, Text, TextInput } from '@mantine/core';
import { secondsNow, type DailyPeriod, type Holiday } from '@redress/model';
import { useState } from 'react';
import { Toggles } from '../inputs/plain-inputs.js';
import { AddButton, Row, RowList } from '../inputs/row-list.js';
import { shortDay, twoDigits, week } from '../wording.js';

const day = 86_400;

interface PickedProps {
  readonly label: string;
  readonly value: number;
  readonly error?: boolean;
  readonly onChange: (value: number) => void;
}

interface Notation {
  readonly type: 'time' | 'date';
  readonly write: (value: number) => string;
  readonly read: (text: string) => number;
}

/** The browser's own input, which is blank while a part of it is being typed. */
function Picked({ label, value, onChange, error, type, write, read }: PickedProps & Notation) {
  const [blank, setBlank] = useState(false);
  return (
    <TextInput
      type={type}
      aria-label={label}
      error={error}
      value={blank ? '' : write(value)}
      onBlur={() => setBlank(false)}
      onChange={({ target }) => {
        const next = read(target.value);
        setBlank(Number.isNaN(next));
        if (!Number.isNaN(next)) onChange(next);
      }}
    />
  );
}

const clock: Notation = {
  type: 'time',
  write: (seconds) =>
    [Math.floor(seconds / 3600) % 24, Math.floor(seconds / 60) % 60, ...(seconds % 60 ? [seconds % 60] : [])]
      .map(twoDigits)
      .join(':'),
  read: (text) => Date.parse(`1970-01-01T${text}Z`) / 1000,
};

const date: Notation = {
  type: 'date',
  write: (days) => new Date(days * day * 1000).toISOString().slice(0, 10),
  read: (text) => Date.parse(`${text}T00:00Z`) / day / 1000,
};

interface ListProps<Item> {
  readonly value: readonly Item[];
  readonly onChange: (value: Item[]) => void;
}

export const PeriodList = ({
  noun,
  blank,
  value,
  onChange,
}: ListProps<DailyPeriod> & { noun: string; blank: DailyPeriod }) => (
  <RowList
    items={value}
    onChange={onChange}
    noun={noun}
    adder={(add) => <AddButton onClick={() => add(blank)}>Add a {noun}</AddButton>}
  >
    {({ item, name, change, controls }) => (
      <Row controls={controls}>
        <Box flex="1 1 300px">
          <Toggles
            label={`Days of ${name}`}
            hideLabel
            options={week.map((each) => [each, shortDay(each)] as const)}
            value={item.days}
            onChange={(days) => change({ ...item, days })}
          />
        </Box>
        <Group gap="xs" wrap="nowrap">
          <Picked
            {...clock}
            label={`Start of ${name}`}
            value={item.from}
            onChange={(from) => change({ ...item, from })}
          />
          <Text c="dimmed">to</Text>
          <Picked
            {...clock}
            label={`End of ${name}`}
            error={item.to <= item.from}
            value={item.to}
            onChange={(to) => change({ ...item, to: to || day })}
          />
        </Group>
      </Row>
    )}
  </RowList>
);

function newHoliday(): Holiday {
  const today = Math.floor(secondsNow() / day);
  return { name: '', first: today, last: today, yearly: false };
}

export const HolidayList = ({ value, onChange }: ListProps<Holiday>) => (
  <RowList
    items={value}
    onChange={onChange}
    noun="holiday"
    adder={(add) => <AddButton onClick={() => add(newHoliday())}>Add a holiday</AddButton>}
  >
    {({ item, name, change, controls }) => (
      <Row controls={controls}>
        <TextInput
          aria-label={`Name of ${name}`}
          placeholder="Name"
          flex="1 1 200px"
          value={item.name}
          onChange={({ target }) => change({ ...item, name: target.value })}
        />
        <Group gap="xs">
          <Picked
            {...date}
            label={`First day of ${name}`}
            value={item.first}
            onChange={(first) => change({ ...item, first, last: first + Math.max(0, item.last - item.first) })}
          />
          <Text c="dimmed">to</Text>
          <Picked
            {...date}
            label={`Last day of ${name}`}
            error={item.last < item.first}
            value={item.last}
            onChange={(last) => change({ ...item, last })}
          />
          <Checkbox
            label="Every year"
            checked={item.yearly}
            onChange={({ target }) => change({ ...item, yearly: target.checked })}
          />
        </Group>
      </Row>
    )}
  </RowList>
);
