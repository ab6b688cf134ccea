import { Badge, Box, Button, Group, SegmentedControl, Stack, Table, Text } from '@mantine/core';
import type { Job, JobChoice } from '@redress/model';
import { IconCircleCheck, IconReload, IconTrash } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { refresh, useCall } from '../../server/queries.js';
import { capitalised } from '../../ui/capitals.js';
import { confirmed } from '../../ui/dialogs.js';
import { Refused, showDone } from '../../ui/messages.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted, Time, timeText } from '../../ui/wording.js';
import { ChoiceBox, withMembers, type Choice } from '../../ui/row-choice.js';
import { usePageQuery } from '../../ui/page-query.js';
import { usePageTokens, usualPageSize } from '../../ui/paging.js';
import { Frame, Rows } from '../../ui/frame.js';
import { EntryLink, WorkflowLink } from './queue-links.js';

const colors = { waiting: 'gray', running: 'blue', parked: 'red' };
const kindNames: Readonly<Record<string, string>> = {
  notify: 'Notification',
  runProcess: 'Process',
  directSql: 'SQL',
};

/** A running job can be neither retried nor discarded. */
const idsOf = (jobs: readonly Job[]) => jobs.filter(({ state }) => state !== 'running').map(({ id }) => id);

const JobRow = ({ job, choice }: { job: Job; choice: Choice<number> }) => (
  <Table.Tr style={{ verticalAlign: 'top' }}>
    <Table.Td pr={0} pt={11}>
      <ChoiceBox label={`Choose job ${job.id}`} choice={choice} keys={idsOf([job])} />
    </Table.Td>
    <Table.Td>
      <Group gap="4px 16px" align="start">
        <Badge color={colors[job.state]} w={72} mt={1}>
          {capitalised(job.state)}
        </Badge>
        <Box w={170}>
          <Text>
            {kindNames[job.kind] ?? capitalised(job.kind)} {job.id}
          </Text>
          <Text size="xs" c="dimmed">
            <Time seconds={job.createTime} />
          </Text>
        </Box>
        <Box flex="2 1 200px" className="verbatim">
          {job.workflow && <WorkflowLink name={job.workflow} />}
          <Text size="xs">{job.schema && <EntryLink schema={job.schema} entryId={job.entryId} />}</Text>
        </Box>
        <Box flex="5 1 240px">
          <Text className="verbatim">{job.reason}</Text>
          <Text size="xs" c="dimmed">
            {job.attempts > 0 && `Failed ${counted(job.attempts, 'time')}. `}
            {job.nextTryTime !== undefined && `Next try: ${timeText(job.nextTryTime)}`}
          </Text>
        </Box>
      </Group>
    </Table.Td>
  </Table.Tr>
);

export function JobList() {
  const query = usePageQuery();
  const onlyParked = query.text('show') === 'parked';
  const { pageToken, pagerTo } = usePageTokens(query.text('show'));
  const live = { refetchInterval: 3000 };
  const listed = useCall('listJobs', { includeWaiting: !onlyParked, pageSize: usualPageSize, pageToken }, live);
  const anyParked = Boolean(useCall('listJobs', { pageSize: 1 }, live).data?.jobs.length);

  const [ticked, setTicked] = useState<ReadonlySet<number>>(new Set());
  const choosable = idsOf(listed.data?.jobs ?? []);
  const ids = choosable.filter((id) => ticked.has(id));
  const choice: Choice<number> = {
    has: (id) => ticked.has(id),
    set: (keys, chosen) => setTicked(withMembers(ticked, keys, chosen)),
  };
  // The chosen jobs can finish at any moment, which must not widen the buttons to all jobs under the pointer.
  const allParked = ticked.size === 0;
  const jobs: JobChoice = { ids, allParked };
  const which = allParked ? 'all parked' : counted(ids.length, 'job');

  const act = useMutation({
    async mutationFn({ deed, chosen }: { deed: 'retry' | 'discard'; chosen: JobChoice }) {
      const { count } = await (deed === 'retry' ? calls.retryJobs : calls.discardJobs)(chosen);
      showDone(`${deed === 'retry' ? 'Queued' : 'Discarded'} ${counted(count, 'job')}.`);
      setTicked(new Set());
    },
    onSettled: () => refresh('listJobs'),
  });
  async function discard(): Promise<void> {
    const title = `Discard ${allParked ? 'all parked jobs' : which}?`;
    const text = 'Their work will never be done: nothing is sent, run or logged. The entries stay as they are.';
    if (await confirmed({ title, text, confirm: 'Discard', danger: true }))
      act.mutate({ deed: 'discard', chosen: jobs });
  }

  const button = { variant: 'default', disabled: act.isPending || (allParked ? !anyParked : ids.length === 0) };
  const head = (
    <>
      <Table.Th w={1} pr={0}>
        <ChoiceBox label="Choose all on this page" choice={choice} keys={choosable} />
      </Table.Th>
      <Table.Th>Jobs, oldest first</Table.Th>
    </>
  );
  return (
    <Stack>
      <Group gap="xs" justify="space-between">
        <SegmentedControl
          aria-label="Jobs to show"
          data={[
            { value: 'all', label: 'All' },
            { value: 'parked', label: 'Only parked' },
          ]}
          value={onlyParked ? 'parked' : 'all'}
          onChange={(show) => query.change({ show: show === 'all' ? '' : show })}
        />
        <Group gap="xs">
          {!allParked && (
            <Button variant="subtle" onClick={() => setTicked(new Set())}>
              Choose none
            </Button>
          )}
          <Button {...button} leftSection={<IconTrash size={16} />} onClick={() => void discard()}>
            Discard {which}
          </Button>
          <Button
            {...button}
            leftSection={<IconReload size={16} />}
            onClick={() => act.mutate({ deed: 'retry', chosen: jobs })}
          >
            Retry {which}
          </Button>
        </Group>
      </Group>
      <Refused error={act.error ?? (listed.data && listed.error)} />
      <Loaded query={listed}>
        {(page) => (
          <>
            <Frame>
              {page.jobs.length === 0 ? (
                <Empty
                  icon={IconCircleCheck}
                  color="green"
                  title={onlyParked ? 'No job is parked' : 'All work is done'}
                >
                  Notifications, mail, processes, logs and webhooks wait here. One that keeps failing is parked until
                  you retry or discard it.
                </Empty>
              ) : (
                <Rows label="Jobs" head={head}>
                  {page.jobs.map((job) => (
                    <JobRow key={job.id} job={job} choice={choice} />
                  ))}
                </Rows>
              )}
            </Frame>
            {pagerTo(page.nextPageToken)}
          </>
        )}
      </Loaded>
    </Stack>
  );
}
