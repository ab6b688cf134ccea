import { Anchor, Badge, Table, Text } from '@mantine/core';
import type { EscalationRun } from '@redress/model';
import { IconAlarm } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { paths } from '../../../paths.js';
import { callQuery } from '../../../server/queries.js';
import { Empty, Loaded } from '../../../ui/states.js';
import { numberText, Time } from '../../../ui/wording.js';
import { capitalised } from '../wording.js';

const colours = { running: 'blue', finished: 'green', stopped: 'gray' };

const Run = ({ run }: { run: EscalationRun }) => (
  <>
    <Table.Tr>
      <Table.Td>
        <Time seconds={run.startTime} />
      </Table.Td>
      <Table.Td visibleFrom="sm">{run.requestedBy ?? 'The schedule'}</Table.Td>
      <Table.Td>
        <Badge color={run.failed > 0 ? 'red' : colours[run.state]} miw="max-content">
          {capitalised(run.state)}
          {run.failed > 0 && `, ${numberText(run.failed)} failed`}
        </Badge>
      </Table.Td>
      <Table.Td ta="end">{numberText(run.matches)}</Table.Td>
      <Table.Td ta="end">{numberText(run.actedOn)}</Table.Td>
      <Table.Td ta="end" visibleFrom="sm">
        {numberText(run.durationMs / 1000)} s
      </Table.Td>
    </Table.Tr>
    {run.firstFailures.map(({ schema, entryId, reason, number }, at) => (
      <Table.Tr key={at}>
        <Table.Td colSpan={6} pl="xl">
          {entryId && (
            <Anchor component={Link} href={paths.entry(schema, entryId)} size="xs" mr="xs" underline="always">
              {entryId}
            </Anchor>
          )}
          <Text span size="xs" className="verbatim">
            {reason} ({number})
          </Text>
        </Table.Td>
      </Table.Tr>
    ))}
  </>
);

export function LatestRuns({ escalation }: { escalation: string }) {
  const query = useQuery({
    ...callQuery('listEscalationRuns', { escalation, pageSize: 25 }),
    refetchInterval: ({ state }) => (state.data?.runs.some((run) => run.state === 'running') ? 500 : 10_000),
  });
  return (
    <Loaded query={query}>
      {({ runs }) =>
        runs.length === 0 ? (
          <Empty icon={IconAlarm} title="It has not run yet" />
        ) : (
          <Table borderColor="var(--line)">
            <Table.Thead c="dimmed" fz="xs" style={{ whiteSpace: 'nowrap' }}>
              <Table.Tr>
                <Table.Th>Started</Table.Th>
                <Table.Th visibleFrom="sm">By</Table.Th>
                <Table.Th>State</Table.Th>
                <Table.Th ta="end">Found</Table.Th>
                <Table.Th ta="end">Acted on</Table.Th>
                <Table.Th ta="end" visibleFrom="sm">
                  Took
                </Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {runs.map((run) => (
                <Run key={run.id} run={run} />
              ))}
            </Table.Tbody>
          </Table>
        )
      }
    </Loaded>
  );
}
