import { Select } from '@mantine/core';
import type { Drafts } from './drafts.js';
import { Clause } from './editing/clause.js';
import { DefinitionPages } from './editing/definition-pages.js';
import type { FormProps, KindPages } from './editing/kind-pages.js';
import { HolidayList, PeriodList } from './schedules/calendar-inputs.js';
import { shortDay, week } from './wording.js';

const zones = ['UTC', ...Intl.supportedValuesOf('timeZone')];
const workdays = week.slice(0, 5);
const hour = 3600;

const CalendarForm = ({ draft, change }: FormProps<Drafts['calendar']>) => (
  <>
    <Clause title="Zone">
      <Select
        aria-label="Time zone"
        placeholder="The server's"
        searchable
        limit={100}
        maw={360}
        allowDeselect={false}
        nothingFoundMessage="Nothing matches"
        data={[...new Set([draft.zone, ...zones])].filter(Boolean)}
        value={draft.zone || null}
        onChange={(zone) => change({ zone: zone ?? '' })}
      />
    </Clause>
    <Clause title="Hours" hint="A night shift is two periods, which meet at midnight">
      <PeriodList
        noun="period"
        blank={{ days: workdays, from: 9 * hour, to: 17 * hour }}
        value={draft.hours}
        onChange={(hours) => change({ hours })}
      />
    </Clause>
    <Clause title="Breaks">
      <PeriodList
        noun="break"
        blank={{ days: workdays, from: 12 * hour, to: 13 * hour }}
        value={draft.breaks}
        onChange={(breaks) => change({ breaks })}
      />
    </Clause>
    <Clause title="Holidays">
      <HolidayList value={draft.holidays} onChange={(holidays) => change({ holidays })} />
    </Clause>
  </>
);

const pages: KindPages<'calendar'> = {
  kind: 'calendar',
  purpose: 'Working hours and holidays, in which BUSINESS_ADD and BUSINESS_DIFF count.',
  columns: [
    { title: 'Zone', value: ({ zone }) => zone },
    {
      title: 'Working days',
      value: ({ hours }) =>
        week
          .filter((day) => hours.some(({ days }) => days.includes(day)))
          .map(shortDay)
          .join(', '),
    },
    { title: 'Holidays', value: ({ holidays }) => holidays.length },
  ],
  Form: CalendarForm,
};

export default function CalendarsPage() {
  return <DefinitionPages pages={pages} />;
}
