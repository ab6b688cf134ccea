import { Badge, Button, Group, Select, Stack, Table, Text } from '@mantine/core';
import type { EscalationRun } from '@redress/model';
import { IconAlarm, IconChevronDown, IconChevronRight, IconPlayerPlay } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { refresh, useCall } from '../../server/queries.js';
import { Refused, showDone } from '../../ui/messages.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted, numberText, Time } from '../../ui/wording.js';
import { capitalised, DefinitionLink, definitionsQuery } from '../changes/kinds.js';
import { usePageQuery } from '../parts/page-query.js';
import { usePageTokens } from '../parts/paging.js';
import { Frame, Rows } from '../parts/frame.js';
import { durationText } from './figures.js';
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
          <DefinitionLink title={{ kind: 'escalation', name: run.escalation }} />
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

export function EscalationRuns() {
  const query = usePageQuery();
  const name = query.text('escalation');
  const names = (useQuery(definitionsQuery(['escalation'])).data ?? []).map((each) => each.name);
  const { pageToken, pagerTo } = usePageTokens(name);
  const request = { escalation: name || undefined, pageSize: 25, pageToken };
  const listed = useCall('listEscalationRuns', request, { refetchInterval: 3000 });
  const start = useMutation({
    mutationFn: () => calls.runEscalation({ name }),
    onSuccess: ({ run }) => showDone(`Started ${run.escalation}.`),
    onSettled: () => refresh('listEscalationRuns'),
  });

  return (
    <Stack>
      <Group gap="xs" justify="space-between">
        <Select
          aria-label="Escalation"
          placeholder="Choose an escalation to see or run"
          searchable
          clearable
          limit={200}
          nothingFoundMessage="Nothing matches"
          flex="1 1 220px"
          maw={380}
          data={[...new Set([...names, name].filter(Boolean))]}
          value={name || null}
          onChange={(escalation) => {
            start.reset();
            query.change({ escalation: escalation ?? '' });
          }}
        />
        <Button
          variant="default"
          leftSection={<IconPlayerPlay size={16} />}
          disabled={!name}
          loading={start.isPending}
          onClick={() => start.mutate()}
        >
          Run now
        </Button>
      </Group>
      <Refused error={start.error ?? (listed.data && listed.error)} />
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
