import { MultiSelect, Text } from '@mantine/core';
import type { Schedule } from '@redress/model';
import { nextRun } from '@redress/workflow';
import { useState } from 'react';
import { locale } from '../../../server/locale.js';
import { useCall } from '../../../server/queries.js';
import { Inputs } from '../editing/clause.js';
import { Choice, Toggles, WholeInput } from '../inputs/plain-inputs.js';
import { intervalUnits, shortDay, twoDigits, unitOf, week } from '../wording.js';

interface Editing<Value> {
  readonly value: Value;
  readonly onChange: (value: Schedule) => void;
}

function IntervalInputs({ value: { seconds }, onChange }: Editing<Extract<Schedule, { kind: 'interval' }>>) {
  const [chosen, setChosen] = useState(unitOf(seconds));
  const unit = seconds % intervalUnits[chosen] === 0 ? chosen : unitOf(seconds);
  const count = seconds / intervalUnits[unit];
  return (
    <>
      <WholeInput
        label="Every"
        min={1}
        max={24_000 * (intervalUnits.day / intervalUnits[unit])}
        value={count}
        onChange={(next) => onChange({ kind: 'interval', seconds: next * intervalUnits[unit] })}
      />
      <Choice
        label="Unit"
        options={[
          ['second', 'Seconds'],
          ['minute', 'Minutes'],
          ['hour', 'Hours'],
          ['day', 'Days'],
        ]}
        value={unit}
        onChange={(next) => {
          setChosen(next);
          onChange({ kind: 'interval', seconds: count * intervalUnits[next] });
        }}
      />
    </>
  );
}

const numbers = (chosen: string[]) => chosen.map(Number).sort((a, b) => a - b);

function CalendarInputs({ value, onChange }: Editing<Extract<Schedule, { kind: 'calendar' }>>) {
  const hours = Array.from({ length: 24 }, (_, hour) => ({
    value: String(hour),
    label: `${twoDigits(hour)}:${twoDigits(value.minute)}`,
  }));
  return (
    <>
      <Toggles
        label="On the weekdays"
        description="It runs on these and on the days of the month. With neither, every day."
        options={week.map((day) => [day, shortDay(day)] as const)}
        value={value.weekdays}
        onChange={(weekdays) => onChange({ ...value, weekdays })}
      />
      <Inputs>
        <MultiSelect
          label="On the days of the month"
          searchable
          data={Array.from({ length: 31 }, (_, at) => String(at + 1))}
          value={value.monthDays.map(String)}
          onChange={(days) => onChange({ ...value, monthDays: numbers(days) })}
        />
        <MultiSelect
          label="At the hours"
          searchable
          data={hours}
          value={value.hours.map(String)}
          onChange={(chosen) => onChange({ ...value, hours: numbers(chosen) })}
        />
        <WholeInput
          label="Minutes past the hour"
          max={59}
          clampBehavior="strict"
          value={value.minute}
          onChange={(minute) => onChange({ ...value, minute })}
        />
      </Inputs>
    </>
  );
}

const runsShown = 4;

function NextRuns({ schedule }: { schedule: Schedule }) {
  const zone = useCall('getSettings', {}).data?.settings.timeZone;
  const [now] = useState(() => new Date());
  if (!zone) return null;
  const runs: Date[] = [];
  for (let run = nextRun(schedule, now, zone); run && runs.length < runsShown; run = nextRun(schedule, run, zone)) {
    runs.push(run);
  }
  const format = new Intl.DateTimeFormat(locale().language, {
    timeZone: zone,
    ...({ weekday: 'short', month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' } as const),
    ...(schedule.kind === 'interval' && schedule.seconds % 60 !== 0 && { second: '2-digit' }),
  });
  return (
    <Text c="dimmed" size="xs">
      {runs.length === 0
        ? 'Choose an hour, or it will never run.'
        : `${schedule.kind === 'interval' ? 'Counted from now' : 'Next runs'}, in the server's zone (${zone}): ${runs.map((run) => format.format(run)).join(' · ')}`}
    </Text>
  );
}

const usual: Record<Schedule['kind'], Schedule> = {
  interval: { kind: 'interval', seconds: 300 },
  calendar: { kind: 'calendar', monthDays: [], weekdays: [], hours: [8], minute: 0 },
};

export function ScheduleInput({ value, onChange }: Editing<Schedule>) {
  // Trying the other kind loses nothing.
  const [others, setOthers] = useState(usual);
  return (
    <>
      <Inputs>
        <Choice
          label="Schedule"
          options={[
            ['interval', 'At an interval'],
            ['calendar', 'At set times'],
          ]}
          value={value.kind}
          onChange={(kind) => {
            setOthers({ ...others, [value.kind]: value });
            if (kind !== value.kind) onChange(others[kind]);
          }}
        />
        {value.kind === 'interval' && <IntervalInputs value={value} onChange={onChange} />}
      </Inputs>
      {value.kind === 'calendar' && <CalendarInputs value={value} onChange={onChange} />}
      <NextRuns schedule={value} />
    </>
  );
}
