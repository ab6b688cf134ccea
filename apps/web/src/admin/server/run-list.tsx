import { Badge, Button, Stack, Table, Text } from '@mantine/core';
import type { EscalationRun } from '@redress/model';
import { IconAlarm, IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { callQuery } from '../../server/queries.js';
import { capitalised } from '../../ui/capitals.js';
import { Refused } from '../../ui/messages.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted, numberText, Time } from '../../ui/wording.js';
import { TitleLink } from '../changes/titles.js';
import { usePageTokens } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { durationText } from '../figures.js';
import { EntryLink } from './queue-links.js';

const colors = { running: 'blue', finished: 'green', stopped: 'gray' };
const figures = ['Late by', 'Took', 'Matches', 'Acted on', 'Failed'];

const head = [...['Escalation', 'Started', 'State'], ...figures].map((label) => (
  <Table.Th key={label} ta={figures.includes(label) ? 'right' : undefined}>
    {label}
  </Table.Th>
));

const Failures = ({ run: { failed, firstFailures } }: { run: EscalationRun }) => (
  <Stack gap="xs">
    {firstFailures.map(({ schema, entryId, number, reason }, at) => (
      <div key={at}>
        <EntryLink schema={schema} entryId={entryId} />
        <Text className="verbatim">
          {reason} ({number})
        </Text>
      </div>
    ))}
    {failed > firstFailures.length && (
      <Text c="dimmed">The reasons for the other {numberText(failed - firstFailures.length)} are not kept.</Text>
    )}
  </Stack>
);

function RunRows({ run }: { run: EscalationRun }) {
  const [open, setOpen] = useState(false);
  const hasFailures = run.failed > 0;
  return (
    <>
      <Table.Tr>
        <Table.Td>
          <TitleLink title={{ kind: 'escalation', name: run.escalation }} />
        </Table.Td>
        <Table.Td>
          <Time seconds={run.startTime} />
          <Text size="xs" c="dimmed">
            {run.requestedBy ? `By ${run.requestedBy}` : 'On schedule'}
          </Text>
        </Table.Td>
        <Table.Td>
          <Badge color={hasFailures && run.state === 'finished' ? 'orange' : colors[run.state]}>
            {capitalised(run.state)}
          </Badge>
        </Table.Td>
        <Table.Td ta="right">{durationText(run.latenessMs)}</Table.Td>
        <Table.Td ta="right">{durationText(run.durationMs)}</Table.Td>
        <Table.Td ta="right">{numberText(run.matches)}</Table.Td>
        <Table.Td ta="right">{numberText(run.actedOn)}</Table.Td>
        <Table.Td ta="right">
          {hasFailures ? (
            <Button
              variant="light"
              color="red"
              size="compact-xs"
              aria-expanded={open}
              leftSection={open ? <IconChevronDown size={14} /> : <IconChevronRight size={14} />}
              onClick={() => setOpen(!open)}
            >
              {counted(run.failed, 'failure')}
            </Button>
          ) : (
            0
          )}
        </Table.Td>
      </Table.Tr>
      {open && (
        <Table.Tr bg="var(--surface-sunken)">
          <Table.Td colSpan={head.length}>
            <Failures run={run} />
          </Table.Td>
        </Table.Tr>
      )}
    </>
  );
}

/** The runs of one escalation or of all, newest first. It stays up to date. */
export function RunList({ escalation }: { escalation: string | undefined }) {
  const { pageToken, pagerTo } = usePageTokens(escalation);
  const listed = useQuery({
    ...callQuery('listEscalationRuns', { escalation, pageSize: 25, pageToken }),
    refetchInterval: ({ state }) => (state.data?.runs.some((run) => run.state === 'running') ? 500 : 3000),
  });
  return (
    <Stack>
      <Refused error={listed.data && listed.error} />
      <Loaded query={listed}>
        {({ runs, nextPageToken }) => (
          <>
            <Frame>
              {runs.length === 0 ? (
                <Empty icon={IconAlarm} title="No runs yet">
                  The last 1,000 runs of each escalation are kept.
                </Empty>
              ) : (
                <Rows label="Escalation runs" minWidth={900} head={head}>
                  {runs.map((run) => (
                    <RunRows key={run.id} run={run} />
                  ))}
                </Rows>
              )}
            </Frame>
            {pagerTo(nextPageToken)}
          </>
        )}
      </Loaded>
    </Stack>
  );
}
