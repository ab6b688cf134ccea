import { Button, Group, Select, Stack } from '@mantine/core';
import { IconPlayerPlay } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { confirmed } from '../../ui/dialogs.js';
import { Refused, showDone } from '../../ui/messages.js';
import { usePageQuery } from '../../ui/page-query.js';
import { definitionRefsQuery } from '../definition-refs.js';
import { RunList } from './run-list.js';

export function EscalationRuns() {
  const query = usePageQuery();
  const name = query.text('escalation');
  const names = (useQuery(definitionRefsQuery(['escalation'])).data ?? []).map((each) => each.name);
  const start = useMutation({
    mutationFn: () => calls.runEscalation({ name }),
    onSuccess: ({ run }) => showDone(`Started ${run.escalation}.`),
    onSettled: () => refresh('listEscalationRuns'),
  });

  async function run() {
    const text = 'It acts on every entry that matches.';
    if (await confirmed({ title: 'Run this escalation now?', text, confirm: 'Run' })) start.mutate();
  }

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
          onClick={() => void run()}
        >
          Run now
        </Button>
      </Group>
      <Refused error={start.error} />
      <RunList escalation={name || undefined} />
    </Stack>
  );
}
