import { Badge, SimpleGrid, Title } from '@mantine/core';
import type { Counts } from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { Refused } from '../../ui/messages.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { counted, numberText } from '../../ui/wording.js';
import { Tile } from '../../ui/frame.js';
import { durationText, figureText } from '../figures.js';
import { RateChart, type Chart } from './rate-chart.js';
import { level, perSecond, sampleOf, timePer, withSample, type Sample } from './rates.js';
import { StatisticsTable } from './statistics-table.js';

const writes = ['CREATE_E_COUNT', 'SET_E_COUNT', 'MERGE_E_COUNT', 'DELETE_E_COUNT'] as const;

const charts: readonly Chart[] = [
  { title: 'Calls', unit: 'Per second, with those of this page', lines: { Calls: perSecond('API_REQUESTS') } },
  {
    title: 'Time per call',
    unit: 'Milliseconds, on average',
    lines: { 'In all': timePer('API_TIME', 'API_REQUESTS'), 'In filters': timePer('FILTER_TIME', 'API_REQUESTS') },
  },
  {
    title: 'Entry operations',
    unit: 'Per second',
    lines: {
      Reads: perSecond('GET_E_COUNT'),
      Searches: perSecond('GETLIST_E_COUNT', 'E_STATS_COUNT'),
      Writes: perSecond(...writes),
    },
  },
  {
    title: 'Filters tested',
    unit: 'Per second',
    lines: { 'Condition met': perSecond('FILTER_PASSED'), 'Not met': perSecond('FILTER_FAILED') },
  },
  { title: 'Database', unit: 'Per second', lines: { Statements: perSecond('SQL_DB_COUNT') } },
  {
    title: 'Users',
    unit: 'Logged in',
    stepped: true,
    lines: { All: level('CURRENT_USERS'), 'On floating seats': level('WRITE_FLOATING') },
  },
];

const useSamples = () =>
  useQuery({
    queryKey: ['getServerStatistics', 'samples'],
    async queryFn({ client, queryKey, signal }): Promise<Sample[]> {
      const { items } = await calls.getServerStatistics({ items: [] }, { signal });
      return withSample(client.getQueryData<Sample[]>(queryKey) ?? [], sampleOf(items, Date.now()));
    },
    // The first lines come sooner.
    refetchInterval: ({ state }) => ((state.data?.length ?? 0) < 4 ? 1000 : 2000),
    refetchIntervalInBackground: true,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    retry: false,
  });

function Headlines({ counts }: { counts: Counts }) {
  const { API_REQUESTS: all, SINCE_START: seconds } = counts;
  return (
    <SimpleGrid cols={{ base: 2, md: 4 }}>
      <Tile label="Logged in" value={numberText(counts.CURRENT_USERS)}>
        {counted(counts.BAD_PASSWORD, 'wrong password')}
      </Tile>
      <Tile label="Calls" value={numberText(all)}>
        {figureText(all / Math.max(1, seconds))} a second on average
      </Tile>
      <Tile label="Time per call" value={durationText(counts.API_TIME / Math.max(1, all))}>
        On average, over {durationText(seconds * 1000)}
      </Tile>
      <Tile label="Entries written" value={numberText(writes.reduce((sum, name) => sum + counts[name], 0))}>
        {counted(counts.FILTER_PASSED, 'filter')} fired
      </Tile>
    </SimpleGrid>
  );
}

function Statistics({ samples }: { samples: readonly Sample[] }) {
  const counts = samples.at(-1)?.counts;
  return (
    counts && (
      <>
        <Headlines counts={counts} />
        <SimpleGrid cols={{ base: 1, sm: 2, lg: 3 }}>
          {charts.map((chart) => (
            <RateChart key={chart.title} chart={chart} samples={samples} />
          ))}
        </SimpleGrid>
        <Title order={2} mt="sm">
          All statistics
        </Title>
        <StatisticsTable counts={counts} />
      </>
    )
  );
}

export default function StatisticsPage() {
  const query = useSamples();
  return (
    <Page
      title="Statistics"
      beside={query.data && <Badge color={query.error ? 'red' : 'green'}>{query.error ? 'Not live' : 'Live'}</Badge>}
      description="Of all servers together. The charts cover up to ten minutes, from when you opened this page."
    >
      <Refused error={query.data && query.error} />
      <Loaded query={query}>{(samples) => <Statistics samples={samples} />}</Loaded>
    </Page>
  );
}
