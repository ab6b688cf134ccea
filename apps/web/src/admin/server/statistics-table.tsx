import { SimpleGrid, Table } from '@mantine/core';
import type { Counts, ServerStatistic } from '@redress/model';
import { numberText, timeText } from '../../ui/wording.js';
import { Frame, Rows } from '../../ui/frame.js';
import { durationText } from '../figures.js';
import { isDuration } from './rates.js';

type Labels = Partial<Record<ServerStatistic, string>>;

const sections = {
  Calls: {
    API_REQUESTS: 'Calls',
    API_TIME: 'Time in all calls',
    ENTRY_TIME: 'Time in calls on entries',
    RESTRUCT_TIME: 'Time changing definitions',
    OTHER_TIME: 'Time in other calls',
    CACHE_TIME: 'Time loading definitions',
    FTS_SRCH_COUNT: 'Full-text searches',
    FTS_SRCH_TIME: 'Time in full-text searches',
  },
  'Filters at work': {
    FILTER_PASSED: 'Condition was met',
    FILTER_FAILED: 'Condition was not met',
    FILTER_DISABLE: 'Passed over as disabled',
    FILTER_FIELDS: 'Set-fields actions',
    FILTER_MESSAGE: 'Message actions',
    FILTER_NOTIFY: 'Notify actions',
    FILTER_LOG: 'Log actions',
    FILTER_PROCESS: 'Run-process actions',
    FILTER_TIME: 'Time in filters',
  },
  'Escalations at work': {
    ESCL_PASSED: 'Entries acted on',
    ESCL_FAILED: 'Found no match',
    ESCL_DISABLE: 'Passed over as disabled',
    ESCL_FIELDS: 'Set-fields actions',
    ESCL_NOTIFY: 'Notify actions',
    ESCL_LOG: 'Log actions',
    ESCL_PROCESS: 'Run-process actions',
    ESCL_TIME: 'Time in escalations',
  },
  Entries: {
    GET_E_COUNT: 'Reads',
    GET_E_TIME: 'Time reading',
    GETLIST_E_COUNT: 'Searches',
    GETLIST_E_TIME: 'Time searching',
    CREATE_E_COUNT: 'Creates',
    CREATE_E_TIME: 'Time creating',
    SET_E_COUNT: 'Changes',
    SET_E_TIME: 'Time changing',
    MERGE_E_COUNT: 'Merges',
    MERGE_E_TIME: 'Time merging',
    DELETE_E_COUNT: 'Deletes',
    DELETE_E_TIME: 'Time deleting',
    E_STATS_COUNT: 'Counts and sums',
    E_STATS_TIME: 'Time counting and summing',
  },
  'Users and logins': {
    CURRENT_USERS: 'Logged in now',
    WRITE_FIXED: 'With a fixed licence',
    WRITE_FLOATING: 'With a floating seat',
    WRITE_READ: 'With a read licence',
    FULL_FIXED: 'With a fixed full-text licence',
    FULL_FLOATING: 'With a floating full-text licence',
    FULL_NONE: 'With no full-text licence',
    BAD_PASSWORD: 'Wrong passwords',
    NO_WRITE_TOKEN: 'Logins that found no floating seat',
    NO_FULL_TOKEN: 'Logins that found no full-text seat',
  },
  'Servers and database': {
    START_TIME: 'Counting since',
    SINCE_START: 'Counting for',
    CPU: 'Processor time',
    SQL_DB_COUNT: 'Database statements',
    SQL_DB_TIME: 'Time in the database',
    TIMES_BLOCKED: 'Queues for a connection',
    NUMBER_BLOCKED: 'Calls that waited in them',
  },
} satisfies Record<string, Labels>;

type Worded = { [Title in keyof typeof sections]: keyof (typeof sections)[Title] }[keyof typeof sections];

/** This does not compile while a statistic has no words. */
const worded: ServerStatistic extends Worded ? Record<string, Labels> : never = sections;

const isNamed = (counts: Counts, name: string): name is ServerStatistic => name in counts;

function textOf(name: ServerStatistic, value: number): string {
  if (name === 'START_TIME') return timeText(value);
  if (name === 'SINCE_START') return durationText(value * 1000);
  return isDuration(name) ? durationText(value) : numberText(value);
}

export const StatisticsTable = ({ counts }: { counts: Counts }) => (
  <SimpleGrid cols={{ base: 1, sm: 2, lg: 3 }} style={{ alignItems: 'start' }}>
    {Object.entries(worded).map(([title, labels]) => (
      <Frame key={title} title={title}>
        <Rows label={title}>
          {Object.entries(labels).map(([name, label]) => (
            <Table.Tr key={name} display="flex">
              <Table.Th scope="row" fw={400} flex={1} pr={0} title={name}>
                {label}
              </Table.Th>
              <Table.Td ta="right" fw={500}>
                {isNamed(counts, name) && textOf(name, counts[name])}
              </Table.Td>
            </Table.Tr>
          ))}
        </Rows>
      </Frame>
    ))}
  </SimpleGrid>
);
